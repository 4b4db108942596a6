"""Check that the Python port reads and prints each FORMAT field as compiled Fortran does.

Single and double precision are compared with gfortran, and the 7040's arithmetic with saved output
of IBM's compiler. Each field is tested in the columns that it has in Baker's programs.
"""

import math
import re
import string
from collections import Counter
from collections.abc import Iterator
from functools import cache

import golden
import legacy_fortran
from harness.audit.field_cases import (
    fields_of_programs,
    numbers_to_print,
    texts_to_read,
    texts_with_exponents,
)
from harness.verification.listings import recorded_listing
from legacy_fortran.runner import extension
from pyport.machine import ARITHMETICS, Format, Machine
from pyport.machine.format import Field
from pyport.machine.word import UNSET, Word

# A field's text or a number, what the machine made of it, and what the compiler made of it.
Comparison = tuple[object, str, str]

_REFUSED = "an error"
# The port refuses all else on purpose, though gfortran reads some of it: see docs/arithmetic.md.
_PLAIN_NUMBER = re.compile(r"|[+-]?[.0-9]*[0-9][.0-9]*([EDed][+-]?[0-9]+)?")
_WRONG = "".join(sorted(set(string.printable + "²٣") - set("0123456789 +-.EDed")))
_EXTREMES = [sign * size for size in (5e-324, 1e300, math.inf, math.nan) for sign in (1, -1)]
_BITS, _PRECISION = {"single": 32, "double": 64}, {"single": 24, "double": 53}


def compiler_of(arithmetic: str) -> str:
    return "IBM's compiler" if arithmetic == "7040" else "gfortran"


def check_fields(failures: list[str]) -> Counter[str]:
    """Test our FORMAT fields against real compilers. Count the passes by arithmetic mode.

    Append a message to ``failures`` for each field that we read or print differently.
    """
    matched: Counter[str] = Counter()
    read, printed = fields_of_programs()
    for arithmetic in ARITHMETICS if legacy_fortran.available() else ["7040"]:
        for verb, fields, compare in ("reads", read, _readings), ("prints", printed, _printings):
            for field in fields:
                for given, ours, theirs in compare(field, arithmetic):
                    if ours != theirs:
                        failures.append(_failure(arithmetic, field, verb, (given, ours, theirs)))
                        break
                    matched[arithmetic] += 1
    return matched


def _failure(arithmetic: str, field: Field, verb: str, comparison: Comparison) -> str:
    """Say how the port "reads" or "prints" a FORMAT field differently from a real compiler."""
    given, ours, theirs = comparison
    is_short = isinstance(given, str) and len(given) < field.width
    is_octal = arithmetic == "7040" and verb == "reads" and field.decimals is not None
    return (
        f"{arithmetic}: {field} at column {field.start + 1} {verb} {given!r} "
        f"as {ours}, but {compiler_of(arithmetic)} gives {theirs}"
        + " (both are octal words)" * is_octal
        + ". The card ends before the field does" * is_short
    )


def _recorded(deck: str) -> list[tuple[str, str]]:
    """Pair each card of the test deck named ``deck`` with the line that IBM's FORTRAN printed."""
    listing = golden.ROOT / f"recordings/fields/{deck}.lst"
    if not listing.exists():
        raise golden.DamagedError(f"there is no recording {deck}: see Fields in docs/audit.md")
    cards = golden.read_text(f"recordings/fields/{deck}.cards").splitlines()[1:]
    lines = recorded_listing(listing).splitlines()
    return [(card, line[1:]) for card, line in zip(cards, lines, strict=True)]


def _readings(field: Field, arithmetic: str) -> Iterator[Comparison]:
    """Yield each test input for a FORMAT field, with what we and a real compiler read from it."""
    cases: list[tuple[str, str | None]] = []
    for text, wanted in _texts_and_values(field, arithmetic):
        card = f"{'7' * field.start}{text}9"  # The digits on both sides must not be read.
        shortest = field.start + len(text.rstrip(" ")) if text.strip(" ") else 0
        cases += ((card[:end], wanted) for end in range(shortest, len(card) + 1))
    machine, layout = Machine((it for it, _ in cases), arithmetic), Format(f"{field.start}X{field}")
    for card, wanted in cases:
        try:
            (value,) = machine.read(layout)
            ours = value.octal if isinstance(value, Word) else str(value)
        except ValueError:
            ours = _REFUSED
        text = card[field.columns]
        yield text, ours, wanted or _gfortran_reads(text, str(field), arithmetic)


def _texts_and_values(field: Field, arithmetic: str) -> Iterator[tuple[str, str | None]]:
    """Yield (test text, expected value) for a FORMAT field; None means gfortran supplies it."""
    if arithmetic == "7040":
        for text, line in _recorded(f"read-{field}"):
            yield text, line.strip()
            if "*" in text:  # A keypunch lacked most characters. By our rule, they read as * does.
                yield from ((text.replace("*", it), line.strip()) for it in _WRONG + "EDed")
    else:
        texts = texts_to_read(field.width) + texts_with_exponents(field.width)
        for text in texts + [f"1{it}2".rjust(field.width) for it in _WRONG]:
            yield text, None if _PLAIN_NUMBER.fullmatch(text.replace(" ", "")) else _REFUSED


@cache
def _gfortran_reads(text: str, descriptor: str, arithmetic: str) -> str:
    bits = 0 if descriptor.startswith("I") else _BITS[arithmetic]
    # gfortran would take an empty string for the end of the file.
    value, status = extension().f90wrap_fields__read_number(
        f"({descriptor})", text or " ", len(text) or 1, bits
    )
    return _REFUSED if status else str(value if bits else int(value))


def _printings(field: Field, arithmetic: str) -> Iterator[Comparison]:
    """Yield each test number for a FORMAT field, with what we and a real compiler print for it."""
    cases = list(_numbers_and_texts(field, arithmetic))
    machine, layout = Machine([], arithmetic), Format(f"{field.start}X,{field},1H|")
    for number, _ in cases:
        machine.write(layout, number)
    lines = machine.execute(lambda _: None).splitlines()
    for (number, wanted), line in zip(cases, lines, strict=True):
        yield number, f"|{line[field.start :]}", f"|{wanted:{field.width}}|"


def _numbers_and_texts(field: Field, arithmetic: str) -> Iterator[tuple[float, str]]:
    """Yield each test number for a FORMAT field, with the text that a real compiler prints."""
    if arithmetic == "7040":
        from_card = int if field.decimals is None else Word.from_octal
        for card, line in _recorded(f"print-{field}"):
            yield UNSET if card == UNSET.octal else from_card(card), line
        return
    bits, numbers = 0, numbers_to_print(field.width, field.decimals, _PRECISION[arithmetic])
    if field.decimals is not None:
        bits, numbers = _BITS[arithmetic], [*map(Machine([], arithmetic).real, numbers + _EXTREMES)]
    for number in numbers:
        line = extension().f90wrap_fields__print_number(f"({field})", number, bits)
        yield number, line.decode().rstrip()
