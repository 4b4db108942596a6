"""Hold the sentences of a failure report that tell the user which command to run next."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Advice:
    """Sentences that tell a user what to do next, one for each way that a port can fail a check.

    The defaults suit a terminal; a web page supplies sentences that name its buttons.
    ``{program}`` in a sentence stands for the program's number. A sentence may be empty.
    """

    after_timeout: str = "If it is only slow, raise --timeout."
    after_crash: str = "Save the deck, and run the port on it by itself: COMMAND < DECK."
    after_wrong_number: str = (
        "Save the deck, and `baker1967 trace {program} DECK` shows every value."
    )
    after_wrong_line: str = (
        "--listing demands the text and columns of his FORMATs. Save the deck, and "
        "`baker1967 run {program} DECK --raw` prints the listing."
    )


AT_A_TERMINAL = Advice()
