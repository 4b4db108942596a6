"""Call the compiled programs: a deck goes in, the listing and the variables come out."""

import errno
import importlib
import os
import tempfile
import threading
from array import array
from dataclasses import dataclass, field
from functools import cache
from itertools import islice
from pathlib import Path
from types import ModuleType

from legacy_fortran import source

BAD_CARD, OUT_OF_BOUNDS, WRITE_FAILED = 1, 2, 3  # What a compiled program returns, besides 0.
VARIANTS = ("plain", "traced", "as_listed")  # The Fortran is given the index of one.

_END_OF_LISTING = b"END OF THE LISTING\n"  # support.f90 writes it last.
_NOTE_BYTES = 16  # An entry of the log is two doubles.

# The programs keep their variables in modules, so only one may run at a time. A fork takes the
# lock too: a child forked during another thread's run would inherit it locked, and deadlock.
_one_at_a_time = threading.Lock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_one_at_a_time.acquire,
        after_in_parent=_one_at_a_time.release,
        after_in_child=_one_at_a_time.release,
    )


class FortranError(Exception):
    """The compiled program could not finish, so there is no result.

    The other two errors of this package are subclasses, so one ``except`` catches all:

    >>> try:
    ...     run(1, "not a card")
    ... except FortranError:
    ...     print("no result")
    no result
    """


class NotBuiltError(FortranError):
    """This installation has no compiled part, or cannot load it.

    The message says why, and how to get it. ``available()`` tells beforehand.

    >>> issubclass(NotBuiltError, FortranError)
    True
    """


class BadCardError(FortranError, ValueError):
    """A card could not be read by its FORMAT, or its count asks for more than an array holds.

    >>> try:
    ...     run(1, "  2O0.")
    ... except BadCardError as error:
    ...     print(error)
    Program 1 met a card that its FORMAT cannot read
    """


@dataclass(frozen=True, repr=False)
class Output:
    """The result of ``run``. It prints, and displays in a notebook, as its listing.

    Attributes:
        listing: What the program printed, with carriage control in column 1.
        variables: The last value of each variable, under Baker's name and in his units.
            An array is a list.
        log: A flat array of pairs: the number of a source line, and a value that the
            statement there printed. In a traced run every statement adds the values
            that it set, or a 0 if it set none.

    >>> output = run(1, "  200.   20.       .75    2.    0.    8.   20.")
    >>> output.listing.splitlines()[4]
    '  PLANT EFFLUENT BOD 20.00   PPM'
    """

    listing: str
    variables: dict[str, float | list[float]]
    log: "array[float]" = field(compare=False)

    def __str__(self) -> str:
        return self.listing

    def __repr__(self) -> str:
        return f"<Output: {len(self.listing.splitlines())} lines, {len(self.variables)} variables>"

    def _repr_html_(self) -> str:
        from html import escape

        return f'<pre class="tex2jax_ignore mathjax_ignore">{escape(self.listing)}</pre>'


@cache
def extension() -> ModuleType:
    """The module that f2py built. Its routines are f90wrap's, named ``f90wrap_MODULE__NAME``."""
    try:
        with _one_at_a_time:
            return importlib.import_module("legacy_fortran._extension")
    except ImportError as error:
        from legacy_fortran.advice import not_built_message

        raise NotBuiltError(not_built_message(error)) from error


def available() -> bool:
    """Whether the compiled programs can run here. They need gfortran at the time of installing.

    >>> engine = "fortran" if available() else "python"
    """
    try:
        extension()
    except NotBuiltError:
        return False
    return True


@cache
def _variables(program: int) -> dict[str, int | None]:
    return source.variables(source.read_program(program))


def run(program: int, deck: str, variant: str = "plain") -> Output:
    """Run one of the compiled programs, and return its listing and its variables.

    The deck goes to gfortran as it is, with none of the checks of ``harness.run``.

    Args:
        program: 1 to 5.
        deck: The cards, one to a line, with each value in its columns.
        variant: ``plain``; ``traced``, to log every statement; or ``as_listed``, for
            Program II with the exponent .125 that the thesis lists.

    Raises:
        BadCardError: A card cannot be read, or would overrun an array.
        NotBuiltError: There is no compiled Fortran here.
        FortranError: The temporary folder could not hold the whole output.

    >>> output = run(1, "  200.   20.       .75    2.    0.    8.   20.")
    >>> round(output.variables["VNRC"], 2)
    153.07
    """
    if program not in source.PROGRAMS:
        raise ValueError(f"there is no Program {program!r}: give 1 to 5")
    if not isinstance(deck, str):
        raise TypeError(f"a deck is text, not {type(deck).__name__}")
    if variant not in VARIANTS:
        raise ValueError(f"there is no variant {variant!r}: give one of {', '.join(VARIANTS)}")
    compiled = extension()
    try:
        with _one_at_a_time, tempfile.TemporaryDirectory(prefix="baker1967-") as folder:
            return _run_in(Path(folder), compiled, program, deck, variant)
    except OSError as error:
        raise FortranError(
            f"the Fortran cannot keep its files in the temporary folder: {error.strerror}. "
            "Make room there, or name another folder in TMPDIR"
        ) from error


def _run_in(folder: Path, compiled: ModuleType, program: int, deck: str, variant: str) -> Output:
    cards = "".join(f"{card}\n" for card in deck.splitlines())
    (folder / "deck").write_bytes(cards.encode("ascii", errors="replace"))
    if compiled.f90wrap_files__attach(os.fsencode(folder)):
        raise OSError(errno.EIO, f"they cannot be opened in {folder.parent}")
    try:
        outcome = getattr(compiled, f"f90wrap_program{program}__run")(VARIANTS.index(variant))
    finally:
        notes = compiled.f90wrap_files__detach()
    if outcome == BAD_CARD:
        raise BadCardError(f"Program {program} met a card that its FORMAT cannot read")
    if outcome == OUT_OF_BOUNDS:
        raise BadCardError(f"a count would make Program {program} write outside an array")
    listing, log = (folder / "listing").read_bytes(), (folder / "log").read_bytes()
    listing = listing.replace(os.linesep.encode(), b"\n")
    # A write that failed leaves a file short. If a later one succeeded, it leaves zeros.
    is_whole = (
        outcome != WRITE_FAILED
        and listing.endswith(_END_OF_LISTING)
        and b"\0" not in listing
        and len(log) == notes * _NOTE_BYTES
        and 0.0 not in memoryview(log).cast("d")[::2]
    )
    if not is_whole:
        raise OSError(errno.ENOSPC, f"{folder.parent} had no room for the whole output")
    text = listing.removesuffix(_END_OF_LISTING).decode("ascii")
    return Output(text, _last_values(compiled, program), array("d", log))


def _last_values(compiled: ModuleType, program: int) -> dict[str, float | list[float]]:
    import numpy  # The extension has loaded it already.

    sizes = _variables(program)
    held = numpy.zeros(sum(size or 1 for size in sizes.values()))
    getattr(compiled, f"f90wrap_program{program}__last_values")(held, len(held))
    values = iter(held.tolist())
    return {
        name: list(islice(values, size)) if size else _typed(name, next(values))
        for name, size in sizes.items()
    }


def _typed(name: str, value: float) -> float:
    return int(value) if source.is_integer(name) else value
