"""An edit to pyport/machine that changes a listing must fail the audit."""

import subprocess
import sys
from pathlib import Path

import pytest

import pyport.machine
from harness.audit.machine_slips import try_machine

# Runs the command with one module of the machine replaced by the text on standard input.
AUDIT_WITH_AN_EDIT = """
import sys
from harness.audit.machine_trial import _Substitute
from harness.cli import main
sys.meta_path.insert(0, _Substitute("pyport.machine." + sys.argv[1], sys.stdin.read()))
sys.exit(main(["audit", "--decks", "5"]))
"""


def edited(module, old, new):
    text = Path(pyport.machine.__file__).with_name(f"{module}.py").read_text(encoding="utf-8")
    assert old in text
    return text.replace(old, new, 1)


@pytest.mark.fortran
@pytest.mark.parametrize(
    ("module", "old", "new", "shown"),
    [
        (
            "computer",
            "last_pass(first, last, self._period) + 1",
            "min(last_pass(first, last, self._period), 1000) + 1",
            "Program III differs on this deck",
        ),
        ("computer", "[self.unset] *", "[self.unset] * (size > 0) *", "OK."),
        ("computer", "Arithmetic(Double,", "Arithmetic(Single,", "where NumPy's float64 gives"),
        ("computer", "UNSET if self._period else self.zero", "self.zero", "but the recording has"),
    ],
)
def test_the_command_fails_on_an_edit_only_if_it_matters(module, old, new, shown):
    done = subprocess.run(
        [sys.executable, "-Pc", AUDIT_WITH_AN_EDIT, module],
        input=edited(module, old, new).encode(),
        capture_output=True,
    )
    assert shown in " ".join(done.stdout.decode().split())
    assert done.returncode == (shown != "OK.")


@pytest.mark.parametrize(
    ("module", "old", "new"),
    [
        ("computer", "2**15", "2**14"),
        ("computer", "if period else last", "if period else min(last, 50_000)"),
        ("ieee", "-math.inf < self", "-math.inf <= self"),
        ("reader", '"[^0-9]"', '"[E ]"'),
        ("reader", "    return value\n", "    return value if period else round(value, 200)\n"),
        ("printer", "{value:#.", "{float('%.15g' % value) if value < 0 else value:#."),
        ("word", "return self + other ", "return _sum(_CONSTANTS[other], self.real) "),
    ],
)
def test_a_trial_catches_what_only_a_rare_deck_would_show(module, old, new):
    assert try_machine(module, edited(module, old, new), seed=1967) is None
