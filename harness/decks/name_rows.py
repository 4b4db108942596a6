"""Recognise a deck's header row, and split it into column names."""

import re
from dataclasses import dataclass
from functools import lru_cache

from harness.decks.column_names import vocabulary
from harness.decks.lines import split_cells, split_values, without_comment
from harness.files.names import ColumnName
from harness.files.numbers import is_number
from harness.programs import Program

_WORD_WITH_UNIT = re.compile(r"[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])*|\S+")
_MOST_WORDS_IN_A_NAME = 5
_MOST_COLUMNS = 100


@dataclass(frozen=True)
class NameRow:
    """A deck's header row, split into column names. An empty ``separator`` means spaces."""

    text: str
    separator: str
    headers: tuple[str, ...]
    readings: tuple[ColumnName, ...]

    @property
    def mostly_known(self) -> bool:
        known = sum(each.understood for each in self.readings)
        return 2 * known > sum(map(bool, self.headers))

    def may_be_a_title(self, program: Program) -> bool:
        """Tell whether this supposed header row could be a title, like "Effect of depth"."""
        sizes = [len(card.fields) for card in program.cards]
        is_short = len(self.headers) < sizes[0] and len(self.headers) not in sizes
        named = sum(each.quantity is not None for each in self.readings)
        fits_the_cards = self.separator and len(self.headers) in (*sizes, sum(sizes))
        return is_short or (2 * named <= len(self.headers) and not fits_the_cards)

    def stand_over(self, row: str) -> bool:
        """Tell whether this header's names are mostly known, and ``row`` has a cell for each."""
        return (
            self.mostly_known
            and self.separator in row
            and len(self.cells(row)) == len(self.headers)
        )

    def called(self, place: int) -> str:
        return repr(self.headers[place]) if self.headers[place] else f"column {place + 1}"

    def cells(self, row: str) -> list[str]:
        """Split a row of values into cells, with the header row's own separator."""
        if self.separator and self.separator in row:
            return split_cells(row, self.separator)
        return split_values(without_comment(row))


@lru_cache(maxsize=64)
def names_on(program: Program, line: str, units: str = "") -> NameRow | None:
    """Parse ``line`` as a header row, or return None. ``units`` is a row of units under it."""
    if not re.match(r'[\s",;|]*[^\W\d_]', line):
        return None
    outside_units = re.sub(r'"[^"]*"|\([^)]*\)', "", line)
    separator = next((each for each in ";\t|," if each in outside_units), "")
    headers = split_cells(line, separator) if separator else _WORD_WITH_UNIT.findall(line)
    while headers and not headers[-1]:
        headers.pop()
    if len(headers) > _MOST_COLUMNS:
        return None
    if not separator:
        headers = _joined_into_names(program, headers)
    if any(map(is_number, headers)):
        return None
    if units:
        below = [*split_cells(units, separator or " "), *[""] * len(headers)]
        headers = [_with_unit(*pair) for pair in zip(headers, below, strict=False)]
    names = NameRow(line, separator, tuple(headers), tuple(map(vocabulary(program).read, headers)))
    enough_for_a_card = len(headers) >= len(program.cards[0].fields)
    named = sum(each.quantity is not None for each in names.readings)
    all_named = named == len(headers) > 1
    return names if names.mostly_known or all_named or (named and enough_for_a_card) else None


def _with_unit(header: str, unit: str) -> str:
    return f"{header} ({unit.strip('()[]')})" if unit.strip("()[]- ") else header


def _joined_into_names(program: Program, words: list[str]) -> list[str]:
    """Group a header's space-separated ``words`` into column names, such as "Influent BOD"."""
    wanted = {len(program.inputs), *(len(card.fields) for card in program.cards)}
    named = [it.quantity for it in map(vocabulary(program).read, words) if it.understood]
    each_is_a_name = len(set(named)) == len(named) >= len(program.cards[0].fields)
    if len(words) in wanted or each_is_a_name:
        return words
    names = []
    while words:
        phrases = (" ".join(words[:n]) for n in range(_MOST_WORDS_IN_A_NAME, 1, -1))
        name = next((it for it in phrases if vocabulary(program).read(it).understood), words[0])
        names.append(name)
        words = words[len(_WORD_WITH_UNIT.findall(name)) :]
    return names
