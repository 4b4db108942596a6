"""One line of a deck: is it a card in its columns, or values that we must punch?"""

import re
from collections.abc import Sequence

from harness.decks.card_errors import CardError, UnitOnCardError
from harness.decks.lines import SEPARATOR, split_values, without_comment
from harness.decks.punch import is_as_punched, punch_field
from harness.errors import InputError
from harness.files.numbers import is_number, read_number
from harness.layout import counted
from harness.programs import Transfer
from pyport.machine.format import Field
from pyport.machine.reader import read_field
from pyport.machine.word import LARGEST, SMALLEST

_REMARK = re.compile(r"\s+[^\W\d_]{2}")
_WITH_A_UNIT = re.compile(r"[-+]?[\d.,]*\d\.?(?:\s*[%°'′]|:1$|\s+[^\W\d_]|[a-zA-Z]{2})")


def make_card(line: str, card: Transfer, marks: frozenset[str]) -> str:
    """The card that ``line`` stands for. ``marks`` are the decimal marks that the deck uses."""
    if is_as_punched(line, card):
        return line
    if not re.search("[0-9]", line) and len(split_values(line)) != len(card.fields):
        raise CardError("it holds no number; if it is a note, put a # in front of it")
    # Among the fields, a # or a ! may be a slip of the shift key, and must not blank the rest.
    bare = without_comment(line)
    if line[: card.width].split() == bare[: card.width].split() or len(split_values(bare)) >= len(
        card.fields
    ):
        line = bare
    if _REMARK.match(line, card.width) and _in_columns(line[: card.width], card):
        line = line[: card.width]
    if _in_columns(line, card):
        for name, field in card.fields.items():
            _check_field(line, name, field)
        return line[: card.width]
    _refuse_overhang(line, card)
    values, cells = split_values(line), line.strip().split("\t")
    if len(values) < len(cells) == len(card.fields):
        values = [cell.strip(' "') for cell in cells]  # A spreadsheet's row, with a gap.
    return punch_values(without_remark(values, len(card.fields)), card, marks)


def without_remark(values: list[str], wanted: int) -> list[str]:
    """Words after the last of the ``wanted`` values are a remark."""
    is_remark = len(values) > wanted and _REMARK.match(f" {values[wanted]}")
    return values[:wanted] if is_remark else values


def _refuse_overhang(line: str, card: Transfer) -> None:
    """A card that is in its columns but for its end has two readings, and we choose neither."""
    width = card.width
    if SEPARATOR.search(line) or not _in_columns(line[:width], card):
        return
    if not all(_to_the_right(line[field.columns]) for field in card.fields.values()):
        return
    *_, (name, last) = card.fields.items()
    if line[width - 1] != " " and line[width] != " ":
        raise CardError(
            "the number runs past its field, where the machine would read only "
            f"{line[last.columns].strip()}; move it left, or part the values with commas",
            name,
            in_columns=True,
        )
    blank = [name for name, field in card.fields.items() if line[field.columns].isspace()]
    if 0 < 2 * len(blank) < len(card.fields):
        raise CardError(
            f"the field is blank, and {line[width:].strip()!r} stands after the last one; "
            "fill the field, or remove that",
            blank[0],
            in_columns=True,
        )


def _in_columns(line: str, card: Transfer) -> bool:
    if is_as_punched(line, card):
        return True
    texts = [line[field.columns].ljust(field.width) for field in card.fields.values()]
    if SEPARATOR.search(line) or '"' in line or line[card.width :].strip():
        return False
    if any(" " in text.strip() for text in texts):
        return False
    if not all(map(_may_touch, texts, texts[1:], card.fields.values())):
        return False
    if all(map(_to_the_right, texts)):
        return True
    # Values from the margin with single spaces are typed, even where each falls in a field.
    return "  " in line.strip() or line.startswith("  ") or (line[0] == " " and texts[0][-1] != " ")


def _to_the_right(text: str) -> bool:
    return text.isspace() or not text.endswith(" ")


def _may_touch(left: str, right: str, left_field: Field) -> bool:
    """False where one number straddles two fields, as against two that fill theirs."""
    if left[-1] == " " or right[0] == " ":
        return True
    # The left one is complete if it has its point, or needs none. A point on the right then
    # belongs to a second number, and a lone 0 may as well.
    is_complete = "." in left or left_field.decimals is None
    if (is_complete and "." in right) or ("." in left and right.strip() == "0"):
        return True
    return " " not in right and ("." not in right or " " not in left)


def _check_field(line: str, name: str, field: Field) -> None:
    text = line[field.columns].strip()
    try:
        if text and not re.search("[0-9]", text):
            raise ValueError(text)
        readings = [read_field(line, field, as_zeros) for as_zeros in (True, False)]
    except ValueError as error:
        raise _not_a_number(text, name, in_columns=True) from error
    if any(each and not SMALLEST <= each.copy_abs() <= LARGEST for each in readings):
        raise CardError(
            f"{text!r} is beyond the machine's range (blanks after an exponent count as zeros)",
            name,
            in_columns=True,
        )


def _not_a_number(text: str, name: str, in_columns: bool = False) -> CardError:
    if _WITH_A_UNIT.match(text) and not re.fullmatch(r"[\d.,OoIl]+", text):
        return UnitOnCardError(f"{text!r} has a unit; give the number alone", name, in_columns)
    return CardError(_why_not_a_number(text), name, in_columns)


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
    """The card for typed ``values``, which are in the order of its fields."""
    if len(values) != len(card.fields) and "" not in values[: len(card.fields)]:
        missing = list(card.fields)[len(values) :]
        raise CardError(
            f"found {counted(len(values), 'value')}, but this card takes "
            f"{len(card.fields)} ({' '.join(card.fields)})"
            + (f"; nothing is left for {' '.join(missing)}" if missing else "")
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
