"""Run a program as compiled Fortran, or as Python in IBM 7040, single or double arithmetic."""

import inspect
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

import legacy_fortran
from harness.errors import InputError
from harness.layout import series
from harness.programs import Program
from legacy_fortran import source
from pyport.machine import ARITHMETICS, Machine

ENGINES = ("fortran", *ARITHMETICS)

Port = Callable[[Machine], None]


def engine_name(engine: str, arithmetic: str | None) -> str:
    """Validate ``engine`` and ``arithmetic``; return "fortran", "7040", "single" or "double"."""
    if engine not in ("python", "fortran"):
        raise InputError(f"there is no engine {engine!r}: give python or fortran")
    arithmetic = arithmetic and str(arithmetic)  # 7040 is easily passed as a number.
    if arithmetic not in (None, *ARITHMETICS):
        raise InputError(f"there is no arithmetic {arithmetic!r}: give {series(ARITHMETICS, 'or')}")
    if engine == "python":
        return arithmetic or "7040"
    if arithmetic not in (None, "single"):
        raise InputError(f"the Fortran computes in single precision only, not in {arithmetic}")
    return "fortran"


def available_engines() -> tuple[str, ...]:
    return ENGINES if legacy_fortran.available() else tuple(ARITHMETICS)


def fortran_left_out() -> str | None:
    """Return why the compiled Fortran is unavailable and how to build it; None if it can run."""
    try:
        legacy_fortran.runner.extension()
    except legacy_fortran.NotBuiltError as error:
        return str(error)
    return None


def print_listing(
    program: Program,
    cards: Iterable[str],
    engine: str,
    port: Port | None = None,
    machine: type[Machine] = Machine,
) -> str:
    """Run ``program`` on ``cards``, in Fortran or Python, and return its line-printer output."""
    if engine == "fortran":
        return legacy_fortran.run(program.number, "\n".join([*cards, ""])).listing
    return machine(cards, engine).execute(port or program.port.run)


def compile_port(program: Program, code: Any) -> Port:
    """Compile ``code``, an edited Python port of ``program``, and return its ``run`` function."""
    namespace: dict[str, Any] = {"__name__": program.port.__name__}
    exec(compile(code, inspect.getfile(program.port), "exec"), namespace)
    port: Port = namespace["run"]
    return port


@cache
def port_as_listed(program: Program) -> Port:
    """Compile the Python Program II with the exponent .125 that the thesis prints, and not .5."""
    restored, listed = (
        exponent.replace("**", "** 0")
        for exponent in (source.RESTORED_EXPONENT, source.LISTED_EXPONENT)
    )
    text = inspect.getsource(program.port)
    if program.number != 2:
        raise InputError(f"only Program II has an as-listed reading, not {program.name}")
    return compile_port(program, text.replace(restored, listed))
