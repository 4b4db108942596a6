"""Time our two-stage optimiser against the compiled 1967 search, and SciPy.

Also times batch against Python's csv module, the Fortran against its port, and
the start-up of verify and run. Each time is the best of five rounds. Speed
ratios depend on the processor, so missing a target ratio is not a failure.
Exits 1 if timed code gives a wrong result or if, on a million cases or more,
the optimiser is less than three times as fast as the 1967 search.
"""

import argparse
from dataclasses import asdict

from harness.bench import Speeds, bench
from harness.cli.common import add_json, count, print_json
from harness.errors import InputError
from harness.layout import columns, paragraph

EXAMPLES = """
  baker1967 bench
  baker1967 bench --cases 10000 --json"""

_FULL, _MOST = 1_000_000, 20_000_000
_SPEED_UP_AIM, _LEAST_SPEED_UP, _BATCH_AIM = 5, 3, 3


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--cases", type=count, default=_FULL, help="default: %(default)s")
    add_json(parser)


def main(options: argparse.Namespace) -> int:
    if options.cases > _MOST:
        raise InputError(f"--cases is past the limit of {_MOST:,}")
    speeds = bench(options.cases)
    failures = list(speeds.wrong_results)
    if speeds.cases >= _FULL and speeds.speed_up and speeds.speed_up < _LEAST_SPEED_UP:
        failures.append(f"optimum is not {_LEAST_SPEED_UP} times as fast as the search")
    if options.json:
        print_json({"ok": not failures} | asdict(speeds))
    else:
        print(_text(speeds), *(f"FAILED: {failure}." for failure in failures), sep="\n\n")
    return 1 if failures else 0


def _text(speeds: Speeds) -> str:
    ours = speeds.optimum["galler-gotaas"]
    times = [
        ("Galler-Gotaas: optimum", ours, ""),
        ("  the 1967 search, gfortran -O2", speeds.compiled_search, f"{_SPEED_UP_AIM} or more"),
        ("  SciPy's bounded minimiser (from a sample)", speeds.scipy, ""),
        ("NRC: optimum", speeds.optimum["nrc"], ""),
        ("Eckenfelder: optimum", speeds.optimum["eckenfelder"], ""),
    ]
    rows = [[f"{speeds.cases:,} cases", "seconds", "ratio", "aim"]]
    rows += [[name, f"{it:.3f}", f"{it / ours:.1f}", aim] for name, it, aim in times if it]
    verdict = f"The search was left out: {speeds.fortran_left_out}"
    if speeds.speed_up:
        verdict = (
            f"optimum is {speeds.speed_up:.1f} times as fast as the compiled search, "
            f"whose median total is {speeds.search_excess:.3%} larger."
        )
    batch = [
        [f"{speeds.batch_rows:,} two-stage NRC rows", "seconds", "ratio", "aim"],
        ["  the csv module, reading and writing", f"{speeds.csv_module:.3f}", "1.0", ""],
        ["  batch", f"{speeds.batch:.3f}", f"{speeds.batch_ratio:.1f}", f"{_BATCH_AIM} or less"],
    ]
    engines = [["Program V, Table III", "decks a second"]]
    engines += [[f"  {name}", f"{it:,.0f}"] for name, it in speeds.decks_a_second.items()]
    commands = [["From start to finish", "seconds"]]
    commands += [[f"  {name}", f"{it:.2f}"] for name, it in speeds.start_up.items()]
    tables = map(columns, (batch, engines, commands))
    return "\n\n".join([speeds.machine, columns(rows), paragraph(verdict), *tables])
