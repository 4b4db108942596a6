"""Run J. M. Baker's 1967 programs, and verify his tables.

>>> from harness import punch, run
>>> deck = punch(1, dict(BODR=200, BODE=20, Q=0.75, R=2, P1F=0, D=8, T=20))
>>> round(run(1, deck).data_sets[0].results[0]["VNRC"], 3)
153.067

The names here, and those that ``harness.audit`` and ``harness.design`` export, are public.
"""

from harness.lazy import lazy_names

TYPE_CHECKING = False  # Not typing's, which is slow to import.
if TYPE_CHECKING:
    from harness.decks.punch import punch
    from harness.errors import InputError
    from harness.running.run import DataSet, Run, run
    from harness.running.warnings import RunWarning
    from harness.verification.cells import Cell
    from harness.verification.verify import Verification, verify

__all__ = [
    "Cell",
    "DataSet",
    "InputError",
    "Run",
    "RunWarning",
    "Verification",
    "punch",
    "run",
    "verify",
]

# A name is imported when it is first used, so that a command is ready for Ctrl-C at once.
_HOMES = {
    "Cell": "verification.cells",
    "DataSet": "running.run",
    "InputError": "errors",
    "Run": "running.run",
    "RunWarning": "running.warnings",
    "Verification": "verification.verify",
    "punch": "decks.punch",
    "run": "running.run",
    "verify": "verification.verify",
}

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_names(globals(), _HOMES)
