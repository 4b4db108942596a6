"""Evidence that the port is the Fortran, and a test for ports of your own.

``pair`` sets the two sources side by side, and ``trace`` follows a deck through them.
``check`` tests a port in any language, and ``export_check`` writes out its decks.

>>> pairing = pair("V")
>>> pairing.pairs[0].fortran.text
'READ (5,200) BODR,Q,BODE,R1,R2,P1F,P2F,DP2F'
"""

from harness.audit.pairing import Mismatch, Pair, Pairing, pair
from harness.audit.statement import Statement
from harness.audit.tracing import Trace, TraceStep, trace
from harness.checking.export import export_check
from harness.checking.judge import CheckFailure
from harness.checking.verdict import Check, check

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
