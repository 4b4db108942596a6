"""Time the two-stage optimiser, ``batch`` and the 1967 programs in one run, to compare fairly."""

import csv
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import minimize_scalar

import golden
import legacy_fortran
from harness.design import batch
from harness.programs import get_program
from harness.progress import Progress
from harness.running.engines import available_engines, fortran_left_out, print_listing
from pyport.formulas import galler_gotaas, optimum
from pyport.formulas.two_stages import FORMULAS, Optimum

BATCH_ROWS = 100_000
_ROUNDS = 5
_SAMPLE = 200
_TOLERANCE = 1e-6  # Relative, between two ways to the same total.
_DECK_RUNS = 100
_DECK = "program5-table3"
_DESIGNS = "designs.csv"
_START_UPS = {"verify": ["verify"], "run": ["run", "5", _DECK]}


@dataclass(frozen=True)
class Speeds:
    """The benchmark's times, in seconds for all its random plants. SciPy is timed on a sample."""

    machine: str
    cases: int
    optimum: dict[str, float]
    compiled_search: float | None
    scipy: float
    speed_up: float | None
    search_excess: float | None  # How far the search's totals are above the optimum's: the median.
    decks_a_second: dict[str, float]
    start_up: dict[str, float]
    fortran_left_out: str | None
    batch_rows: int
    batch: float
    csv_module: float  # To read the same file, and write one like batch's output.
    batch_ratio: float
    wrong_results: list[str]  # A sentence for each timed job whose answers are wrong.


def _cases(count: int) -> dict[str, Any]:
    uniform = partial(np.random.default_rng(1967).uniform, size=count)
    return {
        "flow": uniform(0.5, 30),
        "bod": uniform(100, 250),
        "effluent": uniform(10, 30),
        "recirculation": (uniform(0, 3), uniform(0, 3)),
        "depth": (uniform(4, 10), uniform(4, 10)),
    }


def _compiled_search(cases: dict[str, Any], optima: Any) -> Callable[[], object]:
    """Make a function to time: it runs Baker's Fortran search on ``cases``, filling ``optima``."""
    punched = {"BODR": cases["bod"], "Q": cases["flow"], "BODE": cases["effluent"]}
    punched |= zip(("R1", "R2", "D1", "D2"), cases["recirculation"] + cases["depth"], strict=True)
    punched |= {"P1F": 0, "P2F": 0.5, "DP2F": 0.01, "DBODE": 0, "NBODE": 1, "NP2F": 40}
    fields = np.broadcast_arrays(*(punched[name] for name in get_program(5).inputs))
    cards = np.asfortranarray(fields, dtype=np.float32)
    search = legacy_fortran.runner.extension().f90wrap_benchmark__bare_search
    return partial(search, cards.shape[1], cards, optima)


def _scipy_totals(cases: dict[str, Any], count: int) -> list[float]:
    """Minimise the total filter volume of the first ``count`` plants in ``cases``, with SciPy."""
    totals = []
    for index in range(count):
        flow, bod, effluent = (cases[name][index] for name in ("flow", "bod", "effluent"))
        r1, r2, d1, d2 = (each[index] for each in cases["recirculation"] + cases["depth"])
        # Plain floats and no checks, so that SciPy is timed and not our array functions.
        plant = galler_gotaas.log_plant_term(flow, bod, np.array(20.0))
        c1, c2 = (
            float(np.exp(plant + galler_gotaas.log_bed_term(*it))) for it in ((d1, r1), (d2, r2))
        )
        terms = c1, c2, float(r1), float(r2), float(effluent / bod)
        found = minimize_scalar(
            _total, bounds=(terms[-1], 1), args=terms, method="bounded", options={"xatol": 1e-9}
        )
        totals.append(found.fun)
    return totals


def _total(left: float, c1: float, c2: float, r1: float, r2: float, overall: float) -> float:
    """Add two stages' Galler-Gotaas filter volumes, as the function for SciPy to minimise.

    ``left`` and ``overall`` are the shares of BOD left after stage 1 and after both. ``c1`` and
    ``c2`` are the stages' constant factors, and ``r1`` and ``r2`` their recirculation ratios.
    """
    mixing, power, second = galler_gotaas.MIXING, galler_gotaas.POWER, overall / left
    v1 = c1 * (1 + r1 * left) ** mixing / left**power
    v2 = c2 * (1 + r2 * second) ** mixing / second**power * left**galler_gotaas.SECOND_STAGE
    return float(v1 + v2)


def _listings(engine: str) -> set[str]:
    cards = golden.decks()[_DECK].read_text(encoding="ascii").splitlines()
    return {print_listing(get_program(5), cards, engine) for _ in range(_DECK_RUNS)}


def _batch_jobs(count: int, folder: Path) -> dict[str, Callable[[], object]]:
    """Make two functions to time: ``batch`` on ``count`` rows, and plain CSV I/O of that size."""
    plants, designs, copy = folder / "plants.csv", folder / _DESIGNS, folder / "copy.csv"
    cases = _cases(count)
    inputs = cases["flow"], cases["bod"], cases["effluent"], cases["recirculation"][0]
    with plants.open("w", encoding="utf-8") as file:
        file.write("plant,flow (mgd),bod,effluent,recirculation,depth (ft),stages\n")
        for number, values in enumerate(zip(*inputs, cases["depth"][0], strict=True)):
            file.write("P{},{:.3f},{:.1f},{:.1f},{:.2f},{:.1f},2\n".format(number, *values))
    batch(plants, formula="nrc", output=designs)
    with designs.open(newline="") as file:
        _, first = islice(csv.reader(file), 2)
    results = [*map(float, first[7:-2]), "", ""]  # Floats, so that they are formatted each time.

    def by_csv_module() -> None:
        with plants.open(newline="") as source, copy.open("w", newline="") as target:
            csv.writer(target).writerows(row + results for row in csv.reader(source))

    return {"batch": partial(batch, plants, formula="nrc", output=designs), "csv": by_csv_module}


def _batch_is_right(designs: Path, count: int) -> bool:
    """Whether the CSV ``designs`` has ``count`` rows, each with the right least total volume."""
    columns = np.genfromtxt(designs, delimiter=",", skip_header=1, usecols=range(1, 8), ndmin=2).T
    flow, bod, effluent, ratio, depth, _, cubic_feet = columns
    stages = {"recirculation": (ratio, ratio), "depth": (depth, depth)}
    wanted = 1000 * optimum("nrc", flow=flow, bod=bod, effluent=effluent, **stages).total
    return len(flow) == count and np.allclose(cubic_feet, wanted, rtol=_TOLERANCE, atol=0)


def _scipy_agrees(ours: Optimum, totals: list[float]) -> bool:
    """Tell whether SciPy's least total volumes, ``totals``, match ``ours``.

    Ours may be smaller where our best design has only one filter.
    """
    excess = np.divide(totals, ours.total[: len(totals)]) - 1
    has_two_beds = (ours.v1 * ours.v2 > 0)[: len(totals)]
    return bool(np.all(excess > -_TOLERANCE) and np.all(excess[has_two_beds] < _TOLERANCE))


def bench(count: int) -> Speeds:
    """Run the whole benchmark on ``count`` random plants, and return the timings."""
    with tempfile.TemporaryDirectory() as folder:
        return _timed(count, Path(folder))


def _timed(count: int, folder: Path) -> Speeds:
    cases, sample, left_out = _cases(count), min(count, _SAMPLE), fortran_left_out()
    optima = np.zeros((3, count), dtype=np.float32, order="F")
    jobs: dict[str, Callable[[], Any]] = {it: partial(optimum, it, **cases) for it in FORMULAS}
    if not left_out:
        jobs["search"] = _compiled_search(cases, optima)
    jobs["scipy"] = partial(_scipy_totals, cases, sample)
    jobs |= {engine: partial(_listings, engine) for engine in available_engines()}
    for name, words in _START_UPS.items():
        command = [sys.executable, "-P", "-m", "harness", *words]
        jobs[name] = partial(subprocess.run, command, capture_output=True, check=True)
    rows = min(count, BATCH_ROWS)
    jobs |= _batch_jobs(rows, folder)
    best = dict.fromkeys(jobs, float("inf"))
    results: dict[str, Any] = {}
    # Round by round, so that a busy spell on the machine slows every job alike.
    with Progress("timing", _ROUNDS * len(jobs)) as meter:
        for name, job in [*jobs.items()] * _ROUNDS:
            results[name] = None  # Free the last round's arrays before the clock starts.
            start = time.perf_counter()
            results[name] = job()
            best[name] = min(best[name], time.perf_counter() - start)
            meter.advance()
    search, ours = best.get("search"), results["galler-gotaas"]
    excess = search and float(np.median((optima[1] + optima[2]) / ours.total - 1))
    faults = {
        "optimum and SciPy find different totals": not _scipy_agrees(ours, results["scipy"]),
        # The 1967 faults spoil single cases, so only the median of many can be judged.
        "the search's median total is not within 1% above optimum's": (
            excess is not None and count >= _SAMPLE and not 0 <= excess < 0.01
        ),
        "batch and optimum find different totals": not _batch_is_right(folder / _DESIGNS, rows),
        "the Fortran and the port print different listings": (
            not left_out and results["fortran"] != results["single"]
        ),
    }
    return Speeds(
        f"{platform.machine()}, Python {platform.python_version()}, NumPy {np.__version__}",
        count,
        {name: best[name] for name in FORMULAS},
        search,
        best["scipy"] * count / sample,
        search and search / best["galler-gotaas"],
        excess,
        {engine: _DECK_RUNS / best[engine] for engine in available_engines()},
        {name: best[name] for name in _START_UPS},
        left_out,
        batch_rows=rows,
        batch=best["batch"],
        csv_module=best["csv"],
        batch_ratio=best["batch"] / best["csv"],
        wrong_results=[fault for fault, is_found in faults.items() if is_found],
    )
