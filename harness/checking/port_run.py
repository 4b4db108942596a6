"""Define the result of running a port on one deck, and the limits on its time and output."""

import re
import signal
from dataclasses import dataclass

TIMEOUT_SECONDS = 10.0
MOST_BYTES = 1_000_000  # On either stream. The longest listing is under a hundredth of this.
MOST_READ = 300_000  # Characters on all decks. Past this, finding each fault would take minutes.
_ENCODINGS = ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]


def decoded(data: bytes) -> str:
    """Decode a port's output as UTF-8, UTF-16 or UTF-32."""
    # UTF-16 may lack its byte-order mark. The right encoding is the one that gives plain text.
    texts = [data.decode(each, "replace") for each in (_ENCODINGS if b"\0" in data else ["utf-8"])]
    best = max(texts, key=lambda text: len(re.findall(r"[ .0-9a-z]{3}", text)))
    return best.removeprefix("\ufeff")


@dataclass(frozen=True)
class Outcome:
    """The output and exit status of one run of a port on one deck.

    ``ending`` is exited, timeout or endless-output. ``status`` is the exit status, or minus
    the number of the signal that killed it. ``errors`` is its standard error.
    """

    ending: str
    status: int
    output: str
    errors: str

    @property
    def ran_out_of_cards(self) -> bool:
        """Whether the port reported an end of file, which is how Baker's programs stop."""
        return bool(re.search(r"(?i)end.of.file|\bEOF", self.errors))

    @property
    def was_killed(self) -> bool:
        """Whether a signal ended the port, other than a Fortran abort at the end of the cards."""
        return self.status < 0 and not self.ran_out_of_cards

    @property
    def has_finished(self) -> bool:
        """Whether the port exited by itself, with any exit status."""
        return self.ending == "exited" and not self.was_killed

    @property
    def exit_in_words(self) -> str:
        if self.status < 0:
            return f"was killed by signal {-self.status} ({signal.strsignal(-self.status)})"
        return f"exited with status {self.status}"
