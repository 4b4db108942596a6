"""Errors in an input card, with messages that draw the expected columns above the user's line."""

from harness.decks.lines import Line
from harness.decks.punch import columns_of
from harness.errors import InputError
from harness.programs import Program, Transfer

_MOST_SHOWN = 120


class CardError(InputError):
    """An error in one card of a deck, before the card's number is added to the message.

    ``name`` is the variable at fault, if there is just one. ``underline`` marks its columns
    in the user's line, which helps only if the line is in columns.
    """

    def __init__(self, problem: str, name: str | None = None, underline: bool = False) -> None:
        super().__init__(problem)
        self.name, self.underline = name, underline


class UnitOnCardError(CardError):
    """A value came with a unit, such as ``35%``, for which a card has no place."""


def with_place(
    error: CardError, number: int, line: Line, card: Transfer, program: Program
) -> InputError:
    """Make an InputError of ``error``, adding the card's ``number`` and a diagram of its fields."""
    place = f"card {number}" + ("" if line.number == number else f" (line {line.number})")
    if error.name:
        place += f", {columns_of(card.fields[error.name])} ({error.name})"
    else:
        place += f", columns 1-{card.width}"
    message = f"{place}: {error}"
    if isinstance(error, UnitOnCardError) and error.name:
        message += f", in the field's own unit ({program.variables[error.name].unit})"
    if line.sequence:
        message += " (columns 73-80 were taken for a sequence number)"
    return InputError("\n".join([message, *_picture(error, line, card)]))


def _picture(error: CardError, line: Line, card: Transfer) -> list[str]:
    yours = f"  yours:  {_visible(line.text)}"
    if line.heading:
        return [f"  layout: {_visible(line.heading)}", yours]
    names = "".join(name.center(field.width) for name, field in card.fields.items())
    ruler = "".join(f"<{'-' * (field.width - 2)}>" for field in card.fields.values())
    picture = [f"  layout: {names.rstrip()}", f"          {ruler}", yours]
    if error.name and error.underline:
        field = card.fields[error.name]
        picture.append(f"          {' ' * field.start}{'^' * field.width}")
    return picture


def _visible(text: str) -> str:
    shown = "".join(each if each.isprintable() else " " for each in text[:_MOST_SHOWN])
    return shown + "..." if len(text) > _MOST_SHOWN else shown
