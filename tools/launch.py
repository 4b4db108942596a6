"""The ``baker1967`` command of a clone.

A clone rebuilds its Fortran when the project is first imported, before any of the project's
own code can explain a failure. This does that, and refuses to run another clone's code.
"""

import os
import re
import sys


def _fail(message: str) -> int:
    if sys.stderr:
        print(f"baker1967: error: {message}", file=sys.stderr)
    return 2


def _build_failure(error: ImportError) -> str:
    """meson-python puts the build's whole output in a note. Keep what names the cause."""
    output = "\n".join(getattr(error, "__notes__", []))
    lines = [line for line in output.splitlines() if not re.match(r"\[\d|FAILED|ninja", line)]
    causes = [line for line in lines if len(line) < 200 or line.startswith("legacy_fortran/")]
    return "\n".join([f"the Fortran cannot be rebuilt: {error}", *causes[-30:]])


def _main() -> int:
    clone = os.path.dirname(os.path.dirname(os.path.realpath(__file__)))
    with open(os.path.join(clone, ".venv", "clone"), "rb") as record:
        set_up_in = os.fsdecode(record.read())
    if set_up_in != clone:
        return _fail(f"this clone was set up as {set_up_in}: run `make setup` in it again")
    try:
        from harness.cli import main
    except ImportError as error:
        return _fail(_build_failure(error))
    return main()


if __name__ == "__main__":
    try:
        sys.exit(_main())
    except KeyboardInterrupt:
        sys.exit(130)
