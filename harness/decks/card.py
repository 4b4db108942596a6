"""Turn a line of input, in fixed columns or with separators, into a fixed-column card image."""

import re
from collections.abc import Sequence
from dataclasses import replace

from harness.decks.alignment import in_columns, refuse_misplaced_field, refuse_overhang
from harness.decks.card_errors import CardError, UnitOnCardError
from harness.decks.lines import split_values, without_comment
from harness.decks.punch import is_as_punched, punch_field
from harness.errors import InputError
from harness.files.numbers import is_number, read_number
from harness.layout import counted
from harness.programs import Program, Transfer
from pyport.machine.format import Field
from pyport.machine.reader import read_field
from pyport.machine.word import LARGEST, SMALLEST

_REMARK = re.compile(r"\s+[^\W\d_]{2}")
_WITH_AN_EXPONENT = re.compile("[EeDd]")
_WITH_A_UNIT = re.compile(r"[-+]?[\d.,]*\d\.?(?:\s*[%°'′]|:1$|\s+[^\W\d_]|[a-zA-Z]{2})")


def make_card(line: str, card: Transfer, marks: frozenset[str], period: bool) -> str:
    """Turn one line of input into a card image, with each value in its columns of ``card``.

    ``marks`` are the decimal marks ("." or ",") seen in the file. With ``period``, fields are read
    as the IBM 7040 read them in 1967, and not as gfortran does.
    """
    if is_as_punched(line, card):
        return line
    wanted = len(card.fields)
    if not re.search("[0-9]", line) and len(split_values(line)) != wanted:
        raise CardError("it holds no number; if it is a note, put a # in front of it")
    # Among the fields, a # or a ! may be a slip of the shift key, and must not blank the rest.
    bare = without_comment(line)
    is_past_the_fields = line[: card.width].split() == bare[: card.width].split()
    if is_past_the_fields or len(split_values(bare)) >= wanted:
        line = bare
    if _REMARK.match(line, card.width) and in_columns(line[: card.width], card):
        line = line[: card.width]
    if in_columns(line, card):
        for name, field in card.fields.items():
            _check_field(line, name, field, period)
        return line[: card.width]
    refuse_overhang(line, card)
    values, cells = split_values(line), line.strip().split("\t")
    if len(values) < len(cells) == wanted:
        values = [cell.strip(' "') for cell in cells]  # A spreadsheet's row, with a gap.
    if len(values) > wanted and not all(map(is_number, without_remark(values, wanted))):
        # A word after a number may be its unit, and no value of its own.
        values = re.sub(r"(?<=[\d.])\0(?=[^\W\d_]|[%°])", " ", "\0".join(values)).split("\0")
    values = without_remark(values, wanted)
    refuse_misplaced_field(line, card, values)
    return punch_values(values, card, marks)


def out_of_order(line: str, index: int, program: Program) -> str | None:
    """Return an error message if ``line``, card ``index`` of a deck, looks like the next card."""
    wanted, other = (program.cards[at % len(program.cards)] for at in (index, index + 1))
    if wanted is other or is_as_punched(line, wanted):
        return None
    values = split_values(without_comment(line))
    has_its_values = len(values) == len(other.fields) and all(map(is_number, values))
    if not (has_its_values or is_as_punched(line, other)):
        return None
    return (
        f"found {len(other.fields)} values, as on the card of {' '.join(other.fields)}, but this "
        f"card takes {len(wanted.fields)}: a card may be out of order, or missing"
    )


def without_remark(values: list[str], wanted: int) -> list[str]:
    """Drop a trailing remark: the words that follow the first ``wanted`` values."""
    is_remark = len(values) > wanted and _REMARK.match(f" {values[wanted]}")
    return values[:wanted] if is_remark else values


def _check_field(line: str, name: str, field: Field, period: bool) -> None:
    """Raise CardError unless ``field`` of ``line`` is blank, or a number the IBM 7040 can hold."""
    text = line[field.columns].strip()
    # gfortran takes an exponent in an F field only. In 1967 it was illegal in either kind.
    as_real = period and _WITH_AN_EXPONENT.search(text)
    try:
        if text and not re.search("[0-9]", text):
            raise ValueError(text)
        value = read_field(line, replace(field, decimals=0) if as_real else field, period=False)
    except ValueError as error:
        raise _not_a_number(text, name, underline=True) from error
    if value and not SMALLEST <= value.copy_abs() <= LARGEST:
        raise CardError(f"{text!r} is beyond the machine's range", name, underline=True)


def _not_a_number(text: str, name: str, underline: bool = False) -> CardError:
    if _WITH_A_UNIT.match(text) and not re.fullmatch(r"[\d.,OoIl]+", text):
        return UnitOnCardError(f"{text!r} has a unit; give the number alone", name, underline)
    return CardError(_why_not_a_number(text), name, underline)


def _why_not_a_number(text: str) -> str:
    if not text:
        return "the value is missing"
    if letter := re.search(r"[^\W\d_]", text):
        hint = {"O": "0", "o": "0", "I": "1", "l": "1"}.get(letter[0])
        return f"{text!r} has the letter {letter[0]} in it" + (f"; is it a {hint}?" if hint else "")
    if is_number(text):
        return f"{text!r} has a point, but this is a count: punch a whole number"
    return f"{text!r} is not a number"


def punch_values(values: Sequence[str], card: Transfer, marks: frozenset[str]) -> str:
    """Format ``values``, in field order, as a card image. ``marks`` are the decimal marks used."""
    if len(values) != len(card.fields) and "" not in values[: len(card.fields)]:
        missing = list(card.fields)[len(values) :]
        raise CardError(
            f"found {counted(len(values), 'value')}, but this card takes "
            f"{len(card.fields)} ({' '.join(card.fields)})"
            + (f"; there is no value for {' '.join(missing)}" if missing else "")
        )
    punched = ""
    for text, (name, field) in zip(values, card.fields.items(), strict=False):
        if not is_number(text):
            raise _not_a_number(text, name)
        try:
            punched += punch_field(read_number(text, marks), field)
        except InputError as error:
            raise CardError(str(error), name) from error
    return punched
