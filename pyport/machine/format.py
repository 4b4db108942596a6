"""FORMAT statements: the F, I, H and X fields and the slash, which are all that Baker uses."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

_ITEM = re.compile(r"[ ,]*(?:(/)|(\d+)([HX])|(\d*)([FI])(\d+)(?:\.(\d+))?)")


@dataclass(frozen=True)
class Field:
    """The place of one number on a card or a line. An I field has no decimals."""

    start: int
    width: int
    decimals: int | None

    @cached_property
    def columns(self) -> slice:
        return slice(self.start, self.start + self.width)

    def __str__(self) -> str:
        return f"I{self.width}" if self.decimals is None else f"F{self.width}.{self.decimals}"


class Format:
    """A FORMAT statement: where the numbers stand on a card, or on the printed page.

    Args:
        text: What stands between the FORMAT's brackets. ``F6.1`` is a number six columns
            wide with one decimal, and ``I5`` a whole number. ``3HABC`` is three characters
            of text, ``2X`` is two blanks, and ``/`` begins a new line.

    Raises:
        ValueError: ``text`` has anything else in it.

    >>> [(str(field), field.start + 1) for field in Format("2F6.1,3X,I5")]
    [('F6.1', 1), ('F6.1', 7), ('I5', 16)]
    """

    def __init__(self, text: str) -> None:
        self.text = text
        self.lines: list[list[str | Field]] = [[]]
        position = column = 0
        while position < len(text):
            item = _ITEM.match(text, position)
            if item is None:
                raise ValueError(f"cannot read FORMAT ({text}) at {text[position:]!r}")
            position = item.end()
            slash, count, letter, repeat, _, width, decimals = item.groups()
            if slash:
                self.lines.append([])
                column = 0
            elif letter:
                end = position + int(count) if letter == "H" else position
                if end > len(text):
                    raise ValueError(f"FORMAT ({text}) is shorter than its Hollerith count")
                self.lines[-1].append(text[position:end].ljust(int(count)))
                position, column = end, column + int(count)
            else:
                for _ in range(int(repeat or 1)):
                    places = None if decimals is None else int(decimals)
                    self.lines[-1].append(Field(column, int(width), places))
                    column += int(width)
        self.fields = [item for line in self.lines for item in line if isinstance(item, Field)]
        # Its lines, with %s where the text of each number goes.
        self.template = "\n".join(
            "".join(item.replace("%", "%%") if isinstance(item, str) else "%s" for item in line)
            for line in self.lines
        )

    def __iter__(self) -> Iterator[Field]:
        return iter(self.fields)
