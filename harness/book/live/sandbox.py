"""Run a student's code on one deck, as ``python3 my_port.py < deck`` would.

This module runs only under Pyodide, in a Python that is thrown away after the one run.
sandbox_worker.js supplies the standard streams, and sends SIGINT when the run passes a limit.
"""

import atexit
import gc
import os
import signal
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from types import FrameType, ModuleType

# A terminal's Python has none of these, and through the first three code could reach the next run.
_NOT_IN_A_TERMINAL = ("js", "pyodide_js", "pyodide", "_pyodide", "_pyodide_core", "sandbox")


def run(file: str, code: str, point_at: Callable[[int | None], None]) -> int:
    """Run ``code`` as the script ``file``, and return its exit status.

    ``point_at`` is given the line of the code at which it failed or was stopped.
    """

    def stop(_signal: int, frame: FrameType | None) -> None:
        while frame and frame.f_code.co_filename != file:
            frame = frame.f_back
        point_at(frame.f_lineno if frame else None)
        _flush()
        os._exit(1)  # No ``except`` of the student's can catch this.

    signal.signal(signal.SIGINT, stop)
    Path(file).write_bytes(code.encode(errors="replace"))
    main = _become_a_terminals_python(file)
    status = 0
    try:
        exec(compile(Path(file).read_bytes(), file, "exec"), vars(main))
    except SystemExit as error:
        status = _exit_status(error)
    except BaseException as error:
        status = 1
        point_at(_print_traceback(error, file))
    atexit._run_exitfuncs()
    _flush()
    vars(main).clear()  # Closes, and so writes out, any file that the code left open.
    gc.collect()
    return status


def _become_a_terminals_python(file: str) -> ModuleType:
    """Make Pyodide look as if ``python3 file`` had started it, and return an empty ``__main__``."""
    for name in list(sys.modules):
        if name.partition(".")[0] in _NOT_IN_A_TERMINAL:
            del sys.modules[name]
    sys.modules.update(dict.fromkeys(_NOT_IN_A_TERMINAL))  # type: ignore[arg-type]
    stdout = open(1, "w", encoding="utf-8", closefd=False)  # noqa: SIM115
    vars(sys).update(stdout=stdout, __stdout__=stdout)  # Or wrapping its buffer would close it.
    sys.argv = [file]
    main = sys.modules["__main__"] = ModuleType("__main__")
    main.__file__ = file
    return main


def _flush() -> None:
    for stream in sys.stdout, sys.__stdout__, sys.stderr:
        with suppress(Exception):  # The code may have closed it, or put anything in its place.
            stream.flush()  # type: ignore[union-attr]


def _exit_status(error: SystemExit) -> int:
    if error.code is None or isinstance(error.code, int):
        return (error.code or 0) % 256
    os.write(2, f"{error.code}\n".encode(errors="replace"))
    return 1


def _print_traceback(error: BaseException, file: str) -> int | None:
    """Print a traceback of the frames in the student's ``file``; return the failing line number."""
    report = traceback.TracebackException.from_exception(error)
    report.stack[:] = [frame for frame in report.stack if frame.filename == file]
    _flush()
    os.write(2, "".join(report.format()).encode(errors="replace"))
    if isinstance(error, SyntaxError) and error.filename == file:
        return error.lineno
    return report.stack[-1].lineno if report.stack else None
