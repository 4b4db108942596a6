"""Format input values as punched-card images, each value in the columns of its field."""

import re
from collections.abc import Iterable, Mapping
from decimal import Context, Decimal
from functools import cache

from harness.errors import InputError
from harness.files.numbers import read_number
from harness.layout import series
from harness.programs import Program, Transfer, get_program
from pyport.machine.format import Field, Format

# A computer writes .1 + .2 as 0.30000000000000004. Digits past the 15th are rounding error.
_FIFTEEN_DIGITS = Context(prec=15)


def columns_of(field: Field) -> str:
    return f"columns {field.start + 1}-{field.start + field.width}"


def deck_text(cards: Iterable[str]) -> str:
    return "".join(f"{card}\n" for card in cards)


def punch_field(value: Decimal, field: Field) -> str:
    """Right-justify ``value`` in a Fortran I or F field. Raises InputError rather than round."""
    whole, _, fraction = f"{_FIFTEEN_DIGITS.abs(value):f}".partition(".")
    sign, fraction = "-" if value < 0 else "", fraction.rstrip("0")
    if field.decimals is None and fraction:
        raise InputError(f"{value} is not a whole number")
    if field.decimals is None:
        text = sign + whole
    else:
        text = f"{sign}{'' if whole == '0' and fraction else whole}.{fraction}"
    if len(text) > field.width:
        raise InputError(f"{value} does not fit in {field.width} columns, and we do not round it")
    return text.rjust(field.width)


def is_as_punched(line: str, card: Transfer) -> bool:
    """Tell whether ``line`` has one right-justified number in each fixed field of ``card``.

    A real field must have a decimal point, so the line has one reading even where fields touch.
    """
    return _punched_form(card.layout).fullmatch(line) is not None


@cache
def _punched_form(layout: Format) -> re.Pattern[str]:
    def form(field: Field) -> str:
        number = "[0-9]+" if field.decimals is None else r"(?:[0-9]+\.[0-9]*|\.[0-9]+)"
        ends_with_its_field = f"(?<=^.{{{field.columns.stop}}})"
        return f" *-?{number}{ends_with_its_field}"

    return re.compile("".join(map(form, layout)))


def punch(program: int | str, values: Mapping[str, object]) -> str:
    """Format one set of a program's inputs as fixed-column punched cards, and return the text.

    Args:
        program: 1 to 5, or "I" to "V".
        values: A number for each of the program's inputs, under Baker's name and in his
            unit. The manual lists them, and so does the error if any is missing.

    Raises:
        InputError: A name is wrong or missing, or a value does not fit its field. A value
            is never rounded to fit.

    >>> punch(1, dict(BODR=200, BODE=20, Q=0.75, R=2, P1F=0, D=8, T=20))
    '  200.   20.       .75    2.    0.    8.   20.\\n'
    """
    chosen = get_program(program)
    given = _by_name(chosen, values)
    cards = []
    for card in chosen.cards:
        punched = ""
        for name, field in card.fields.items():
            try:
                punched += punch_field(read_number(str(given[name])), field)
            except InputError as error:
                raise InputError(f"{name} ({columns_of(field)}): {error}") from error
        cards.append(punched)
    return deck_text(cards)


def input_name(typed: str) -> str:
    """Convert a user's spelling of an input to its Fortran name: ``p3(1)`` gives ``P3``."""
    return typed.strip().upper().removesuffix("(1)")


def _by_name(program: Program, values: Mapping[str, object]) -> dict[str, object]:
    given = {input_name(name): value for name, value in values.items()}
    if unknown := [name for name in given if name not in program.inputs]:
        raise InputError(
            f"{program.name} reads no {series(unknown, 'or')}; it reads {series(program.inputs)}"
        )
    if missing := [name for name in program.inputs if name not in given]:
        described = ((name, program.variables[name]) for name in missing)
        lines = "".join(f"\n  {name:<6} {each.meaning} ({each.unit})" for name, each in described)
        raise InputError(f"{program.name} still needs {series(missing)}:{lines}")
    return given
