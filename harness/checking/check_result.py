"""Define ``Check`` and ``CheckFailure``, the results that the public ``check`` returns."""

from dataclasses import dataclass, field

from harness.audit.statement import Statement
from harness.checking.decks import SEED
from harness.checking.report import check_text, failure_text
from harness.display import Displayed
from harness.layout import counted
from harness.programs import NUMERALS


@dataclass(frozen=True, repr=False)
class CheckFailure(Displayed):
    """The first thing that a port got wrong on one deck.

    Attributes:
        name: The deck's name, as in the files that ``export_check`` writes.
        deck: Its cards, as the port got them.
        problem: One of wrong-number, missing-number, extra-numbers, wrong-line, no-output,
            crash, timeout, endless-output and, for a file of ``check --each``, not-run.
        message: The problem in a sentence.
        hint: The cause, where one is known. Otherwise what to do next.
        cause: mended-fault, scan-reading, read-by-spaces, wrong-order or number-format. It is
            None unless it explains what the port did on every deck.
        variable: Baker's name for the number that is wrong or missing.
        meaning: What that variable holds.
        unit: The unit of ``expected`` and ``got``.
        expected: Baker's value, before it is rounded; for a wrong line, his line.
        got: The port's value or line, or None where it printed none.
        line: The line of the port's output where ``got`` stands.
        statements: The Fortran that sets a variable whose value the port lacks. Where the
            first statement only copies another variable, the one that sets the other follows.
        stderr: The end of what the port wrote to standard error.
        quoted: The text of the port's line where ``got`` stands.
        program: The program's number, 1 to 5.
        order: What Baker's program prints, and in what order, in a sentence.
        stdout: After a timeout, the end of what the port had written to standard output.

    Example:
        >>> from harness.audit import check
        >>> printed = "100 .144 5 0 0 .35 .5 .01  6 6 0 1 40  5  33.3  .78 .6503 .9231"
        >>> failure = check(4, ["echo", printed]).failures[0]
        >>> failure.message
        'VSS should be 35.375, and the port printed 33.3.'
        >>> failure.unit, failure.cause
        ('1000 cu ft', None)
    """

    name: str
    deck: str
    problem: str
    message: str
    hint: str
    cause: str | None = None
    variable: str | None = None
    meaning: str | None = None
    unit: str | None = None
    expected: float | str | None = None
    got: float | str | None = None
    line: int | None = None
    statements: tuple[Statement, ...] = ()
    stderr: str = ""
    quoted: str = ""
    program: int | None = None
    order: str = ""
    stdout: str = ""

    def __str__(self) -> str:
        return failure_text(self)

    def _summary(self) -> str:
        return f"{self.cause or self.problem} on {self.name}"


@dataclass(frozen=True, repr=False)
class Check(Displayed):
    """The result of testing a user's port: whether it passed, and what it got wrong.

    Attributes:
        program: The program's number, 1 to 5.
        decks: How many decks were run. A timeout or a flood of output ends the check early.
        numbers: How many numbers Baker's program prints for those decks.
        failures: One for each deck that failed, the smallest deck first.
        notes: What is worth knowing and is no failure, such as an exit status that is not 0.
        seed: The seed from which the decks were drawn.
        command: The words of the command that was run. Empty in the teaching site's workshop.
        right_variables: The printed variables that are right on every deck, in Baker's order.
            Empty if the check ended early. It is a fact, and not a grade.

    Example:
        >>> from harness.audit import check
        >>> verdict = check(4, ["true"])
        >>> verdict.ok, verdict.failures[0].problem
        (False, 'no-output')
    """

    program: int
    decks: int
    numbers: int
    failures: list[CheckFailure]
    notes: list[str]
    seed: int = SEED
    command: list[str] = field(default_factory=list)
    right_variables: list[str] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        """Whether the port passed on every deck."""
        return not self.failures

    @property
    def decks_passed(self) -> int:
        """The number of decks on which the port passed."""
        return max(self.decks - len(self.failures), 0)

    def __str__(self) -> str:
        return check_text(self)

    def _summary(self) -> str:
        verdict = "OK on" if self.ok else f"FAILED on {len(self.failures)} of"
        return f"Program {NUMERALS[self.program]}, {verdict} {counted(self.decks, 'deck')}"
