"""Decide whether a line is a card in fixed columns, and find the field at fault if it nearly is."""

from harness.decks.card_errors import CardError
from harness.decks.lines import SEPARATOR
from harness.decks.punch import is_as_punched
from harness.programs import Transfer
from pyport.machine.format import Field
from pyport.machine.reader import read_field


def in_columns(line: str, card: Transfer) -> bool:
    """Whether ``line`` is in the fixed columns of ``card``, and not values separated by spaces."""
    if is_as_punched(line, card):
        return True
    if _has_separators(line) or line[card.width :].strip() or _misplaced(line, card):
        return False
    texts = _texts(line, card)
    if all(map(_is_right_justified, texts)):
        return True
    # Values from the margin with single spaces are typed, even where each falls in a field.
    return "  " in line.strip() or line.startswith("  ") or (line[0] == " " and texts[0][-1] != " ")


def refuse_overhang(line: str, card: Transfer) -> None:
    """Raise CardError if a line is in fixed columns, but has a number past its last field."""
    width = card.width
    if SEPARATOR.search(line) or not in_columns(line[:width], card):
        return
    if not all(map(_is_right_justified, _texts(line, card))):
        return
    *_, (name, last) = card.fields.items()
    if line[width - 1] != " " and line[width] != " ":
        raise CardError(
            "the number runs past its field, where the machine would read only "
            f"{line[last.columns].strip()}; move it left, or separate the values with commas",
            name,
            underline=True,
        )
    blank = [name for name, field in card.fields.items() if line[field.columns].isspace()]
    if 0 < 2 * len(blank) < len(card.fields):
        raise CardError(
            f"the field is blank, and {line[width:].strip()!r} stands after the last one; "
            "fill the field, or remove that",
            blank[0],
            underline=True,
        )


def refuse_misplaced_field(line: str, card: Transfer, values: list[str]) -> None:
    """Raise CardError if just one field is misaligned, on a line otherwise in fixed columns.

    ``values`` is the line split at its spaces. No error is raised if there is one value for each
    field of ``card``, and each aligned field holds the same value as ``values`` gives it.
    """
    texts, names, fields = _texts(line, card), list(card.fields), list(card.fields.values())
    misplaced = _misplaced(line, card)
    well_placed = [it for it, text in enumerate(texts) if it not in misplaced and text[-1] != " "]
    if _has_separators(line) or len(misplaced) != 1 or 2 * len(well_placed) < len(texts):
        return
    if len(values) == len(texts) and all(
        line[: fields[it].columns.stop].split()[it:] == texts[it].split() for it in well_placed
    ):
        return
    (at,) = misplaced
    shown = range(at - 1, at + 1) if at and _touch(texts[at - 1], texts[at]) else [at]
    read = " and ".join(f"{names[it]} = {read_field(line, fields[it], True):f}" for it in shown)
    if " " in texts[at].strip():
        problem = f"{texts[at].strip()!r} has a blank inside it"
    else:
        both = f"{texts[at - 1].strip()!r} and {texts[at].strip()!r}"
        problem = f"two values touch, {both}, and could be one"
    raise CardError(
        f"{problem}; in 1967 the columns would have read {read}. "
        "Put each number at the right of its field, or separate the values with commas",
        names[at],
        underline=True,
    )


def _has_separators(line: str) -> bool:
    return bool(SEPARATOR.search(line)) or '"' in line


def _texts(line: str, card: Transfer) -> list[str]:
    return [line[field.columns].ljust(field.width) for field in card.fields.values()]


def _misplaced(line: str, card: Transfer) -> list[int]:
    """List by index the fields of ``line`` that hold a split number or part of a neighbour's."""
    texts, fields = _texts(line, card), list(card.fields.values())
    return [
        at
        for at, text in enumerate(texts)
        if " " in text.strip() or (at and _may_be_one_number(texts[at - 1], text, fields[at - 1]))
    ]


def _is_right_justified(text: str) -> bool:
    return text.isspace() or not text.endswith(" ")


def _touch(left: str, right: str) -> bool:
    return left[-1] != " " and right[0] != " "


def _may_be_one_number(left: str, right: str, left_field: Field) -> bool:
    """Whether the texts of two adjacent fields may be one number that crosses their boundary."""
    if not _touch(left, right):
        return False
    # The left one is complete if it has its point, or needs none. A point on the right then
    # belongs to a second number, and a lone 0 may as well.
    is_complete = "." in left or left_field.decimals is None
    if (is_complete and "." in right) or ("." in left and right.strip() == "0"):
        return False
    return " " in right or ("." in right and " " in left)
