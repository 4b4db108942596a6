"""Let SIGTERM and SIGHUP unwind the stack, as Ctrl-C does, so that temporary files are removed."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


class Terminated(SystemExit):
    """The process was told to end. Its exit status is 128 plus the signal's number."""


@contextmanager
def raising_on_termination() -> Iterator[None]:
    """Raise ``Terminated`` on SIGTERM or SIGHUP, unless that signal is handled or ignored."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    known = (getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name))
    caught = [each for each in known if in_main_thread and signal.getsignal(each) == signal.SIG_DFL]

    def terminate(number: int, _: object) -> None:
        for each in caught:  # A second signal must not cut the clean-up short.
            signal.signal(each, lambda *_: None)
        raise Terminated(128 + number)

    try:
        for each in caught:
            signal.signal(each, terminate)
        yield
    finally:
        for each in caught:
            signal.signal(each, signal.SIG_DFL)
