"""Work out which holes a keypunch made for the characters on a card."""

from string import ascii_uppercase

ROWS = (12, 11, *range(10))  # From the top edge down.

# A letter is a hole in one of the three top rows, and one in a digit's row. S begins at 2.
_LETTERS = [(top, digit) for top in (12, 11, 0) for digit in range(1, 10) if (top, digit) != (0, 1)]

_HOLES: dict[str, tuple[int, ...]] = {
    "+": (12,),
    "-": (11,),
    ".": (12, 3, 8),
    ",": (0, 3, 8),
    **{str(digit): (digit,) for digit in range(10)},
    **dict(zip(ascii_uppercase, _LETTERS, strict=True)),
}

# For each character, its holes' places from the top, counting from 0.
PLACES = {mark: [ROWS.index(row) for row in rows] for mark, rows in _HOLES.items()}


def holes(card: str) -> list[tuple[int, int]]:
    """List a card's holes as (column, row from the top), both counted from 0."""
    return [(at, place) for at, mark in enumerate(card.upper()) for place in PLACES.get(mark, ())]
