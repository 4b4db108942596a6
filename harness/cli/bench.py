"""Time the true optimum against the compiled 1967 search, and against SciPy.

Also times batch against Python's csv module, the engines, and the start-up of
verify and run. Each figure is the best of five rounds. On the full million
cases, exits 1 where the optimum is not five times as fast as the search, or
batch takes over three times as long as the csv module.
"""

import argparse
from dataclasses import asdict

from harness.bench import BATCH_TARGET, TARGET, Speeds, bench
from harness.cli.common import add_json, count, print_json
from harness.errors import InputError
from harness.layout import columns, paragraph

EXAMPLES = """
  baker1967 bench
  baker1967 bench --cases 10000 --json"""

_FULL, _MOST = 1_000_000, 20_000_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--cases", type=count, default=_FULL, help="default: %(default)s")
    add_json(parser)


def main(options: argparse.Namespace) -> int:
    if options.cases > _MOST:
        raise InputError(f"--cases is past the limit of {_MOST:,}")
    speeds = bench(options.cases)
    too_slow = speeds.cases >= _FULL and (
        (speeds.speed_up or TARGET) < TARGET or speeds.batch_ratio > BATCH_TARGET
    )
    if options.json:
        print_json({"ok": not too_slow} | asdict(speeds))
    else:
        print(_text(speeds))
    return int(too_slow)


def _text(speeds: Speeds) -> str:
    ours = speeds.optimum["galler-gotaas"]
    times = {
        "Galler-Gotaas: optimum": ours,
        "  the 1967 search, gfortran -O2": speeds.compiled_search,
        "  SciPy's bounded minimiser (from a sample)": speeds.scipy,
        "NRC: optimum": speeds.optimum["nrc"],
        "Eckenfelder: optimum": speeds.optimum["eckenfelder"],
    }
    rows = [[f"{speeds.cases:,} cases", "seconds", "ratio"]]
    rows += [[name, f"{it:.3f}", f"{it / ours:.1f}"] for name, it in times.items() if it]
    verdict = f"The search was left out: {speeds.fortran_left_out}"
    if speeds.speed_up:
        verdict = (
            f"optimum is {speeds.speed_up:.1f} times as fast as the compiled search (the target is "
            f"{TARGET:g}), whose median total is {speeds.search_excess:.3%} larger."
        )
    batch = [
        [f"{speeds.batch_rows:,} two-stage NRC rows", "seconds", "ratio"],
        ["  the csv module, reading and writing", f"{speeds.csv_module:.3f}", "1.0"],
        [
            f"  batch (the target is {BATCH_TARGET:g})",
            f"{speeds.batch:.3f}",
            f"{speeds.batch_ratio:.1f}",
        ],
    ]
    engines = [["Program V, Table III", "decks a second"]]
    engines += [[f"  {name}", f"{it:,.0f}"] for name, it in speeds.decks_a_second.items()]
    commands = [["From start to finish", "seconds"]]
    commands += [[f"  {name}", f"{it:.2f}"] for name, it in speeds.start_up.items()]
    tables = map(columns, (batch, engines, commands))
    return "\n\n".join([speeds.machine, columns(rows), paragraph(verdict), *tables])
