"""The exception for bad input, and the message for a crash in the Python port of a program."""

import re
import traceback
from pathlib import PurePath


class InputError(ValueError):
    """What a user gave cannot be used. The message names the place and the cause.

    >>> from harness import InputError, run
    >>> try:
    ...     run("VI", "")
    ... except InputError as error:
    ...     print(error)
    there is no Program VI: give 1 to 5, or I to V
    """


def fault_in_port(error: Exception) -> str | None:
    """Return "file, line: cause" if ``error`` arose in the Python port of a program; else None.

    People edit the ports to see whether the change is detected, so a broken one is no surprise.
    """
    frames = traceback.walk_tb(error.__traceback__)
    places = [(frame.f_code.co_filename, line) for frame, line in frames]
    cause = str(error)
    if isinstance(error, SyntaxError):
        places.append((error.filename or "", error.lineno or 1))
        cause = error.msg
    for file, line in reversed(places):
        if found := re.search(r"pyport/program\d\.py$", PurePath(file).as_posix()):
            return f"{found[0]}, line {line}: {type(error).__name__}: {cause}"
    return None
