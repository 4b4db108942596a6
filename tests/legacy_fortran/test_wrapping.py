import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import golden
import legacy_fortran
from legacy_fortran import source

pytestmark = pytest.mark.fortran


@pytest.mark.parametrize("number", source.PROGRAMS)
def test_each_program_compiles_alone_and_prints_what_the_wrapped_one_does(number, tmp_path):
    fortran = Path(source.__file__).with_name(f"program{number}.f")
    # Some decks print a variable that was never set, which would else hold the stack's leavings.
    flags = ["-std=legacy", "-finit-local-zero"]
    subprocess.run(["gfortran", *flags, fortran, "-o", tmp_path / "alone"], check=True)
    decks = [path for name, path in golden.decks().items() if name[7] == str(number)]
    assert len(decks) >= 13
    for path in decks:
        alone = subprocess.run(
            tmp_path / "alone", input=path.read_text(), capture_output=True, text=True
        )
        assert "End of file" in alone.stderr
        assert legacy_fortran.run(number, path.read_text()).listing == alone.stdout, path.name


def test_nothing_of_one_run_reaches_the_next(cards):
    accepts_no_step = "".join(cards("program5-stale-values").splitlines(keepends=True)[2:])
    first = legacy_fortran.run(5, accepts_no_step)
    assert legacy_fortran.run(5, cards("program5-table3")).variables["VT"] > 0
    assert legacy_fortran.run(5, accepts_no_step) == first
    assert first.variables["VT"] == 0


def test_the_variables_come_out_at_full_precision(cards):
    variables = legacy_fortran.run(2, cards("program2-table2")).variables
    assert variables["Q"] == float(np.float32(25.618))
    assert variables["P2"][:3] == [float(np.float32(40.8))] * 2 + [0]
    assert variables["JJ"] == 2
    assert legacy_fortran.run(1, cards("program1-examples")).variables["AS"] > 0


def test_an_empty_deck_prints_nothing():
    assert legacy_fortran.run(3, "").listing == ""


@pytest.mark.parametrize(
    "card",
    [
        "  72.8    X.",
        "  ü",
        "  60.0    0.   60.    0.    1   50",
        "    1.    0.    1.    0.99999    1",
    ],
)
def test_a_bad_card_raises_and_the_next_run_is_sound(card, cards):
    with pytest.raises(legacy_fortran.BadCardError):
        legacy_fortran.run(2, f"{card}\n        1.      100.\n")
    assert "2488.97" in legacy_fortran.run(2, cards("program2-table2")).listing


def test_threads_do_not_mix_their_runs(cards):
    decks = [cards("program5-table1"), cards("program5-table3")] * 20
    with ThreadPoolExecutor(4) as pool:
        listings = list(pool.map(lambda deck: legacy_fortran.run(5, deck).listing, decks))
    assert listings == [legacy_fortran.run(5, deck).listing for deck in decks]


def test_the_benchmark_runs_the_same_search(cards):
    case = np.array([cards("program5-table3").split()], dtype=np.float32).T
    optima = np.zeros((3, 1), dtype=np.float32, order="F")
    legacy_fortran.runner.extension().f90wrap_benchmark__bare_search(1, case, optima)
    variables = legacy_fortran.run(5, cards("program5-table3")).variables
    assert optima[:, 0].tolist() == [variables[name] for name in ("AP2", "V1", "V2")]
