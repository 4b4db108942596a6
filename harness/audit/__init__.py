"""Show that our Python port matches Baker's Fortran, and test ports that other people write.

``pair`` sets the two sources side by side, and ``trace`` follows a deck through them.
``check`` tests a port in any language, and ``export_check`` writes out its decks.

>>> from harness.audit import pair
>>> pair("V").pairs[0].fortran.text
'READ (5,200) BODR,Q,BODE,R1,R2,P1F,P2F,DP2F'
"""

from typing import TYPE_CHECKING

from harness.lazy import lazy_names

if TYPE_CHECKING:
    from harness.audit.pairing import Mismatch, Pair, Pairing, pair
    from harness.audit.statement import Statement
    from harness.audit.tracing import Trace, TraceStep, trace
    from harness.checking.check_command import check
    from harness.checking.check_result import Check, CheckFailure
    from harness.checking.export import export_check

__all__ = [
    "Check",
    "CheckFailure",
    "Mismatch",
    "Pair",
    "Pairing",
    "Statement",
    "Trace",
    "TraceStep",
    "check",
    "export_check",
    "pair",
    "trace",
]

# A name is imported when it is first used, since ``harness.checking`` imports this package.
_HOMES = {
    **dict.fromkeys(("Mismatch", "Pair", "Pairing", "pair"), "audit.pairing"),
    **dict.fromkeys(("Trace", "TraceStep", "trace"), "audit.tracing"),
    **dict.fromkeys(("Check", "CheckFailure"), "checking.check_result"),
    "Statement": "audit.statement",
    "check": "checking.check_command",
    "export_check": "checking.export",
}

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_names(globals(), _HOMES)
