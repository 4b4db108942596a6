"""The ``baker1967`` command. A subcommand's module is imported only when it is chosen."""

from __future__ import annotations

# Nothing more is imported until ``main`` is ready for Ctrl-C.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

COMMANDS = {
    "verify": "compare Tables I-III with what the programs compute",
    "infer": "find the inputs that would have printed given figures",
    "claims": "test the conclusions of the thesis by calculation",
    "run": "run one of the five programs on a deck",
    "punch": "write a deck from named values",
    "errata": "list the repairs, the faults and the misprints",
    "audit": "show that the port and the Fortran are the same program",
    "trace": "follow a deck statement by statement, on every engine",
    "check": "test your own port of a program, in any language",
    "design": "size a filter",
    "rate": "predict what a given filter removes",
    "formulas": "list the formulas that design and rate know",
    "batch": "design for each row of a spreadsheet",
    "fit": "fit a rate constant to measurements",
    "book": "build the teaching site",
    "bench": "measure the speed",
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command on ``arguments``, or on those of this process. Returns its exit status."""
    try:
        from harness.cli.dispatch import dispatch

        return dispatch(arguments)
    except KeyboardInterrupt:
        return 130
