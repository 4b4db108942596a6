"""Evidence that the port is the Fortran, and the pairing and traces behind it.

>>> pairing = pair("V")
>>> pairing.pairs[0].fortran.text
'READ (5,200) BODR,Q,BODE,R1,R2,P1F,P2F,DP2F'
"""

from harness.audit.checking.export import export_check
from harness.audit.checking.judge import CheckFailure
from harness.audit.checking.verdict import Check, check
from harness.audit.pairing import Mismatch, Pair, Pairing, pair
from harness.audit.statement import Statement
from harness.audit.tracing import Trace, TraceStep, trace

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
