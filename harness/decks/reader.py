"""The one reader through which every engine gets its cards."""

import math
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, partial
from itertools import islice
from typing import NamedTuple

from harness.decks.card import (
    CARD_WIDTH,
    LAST_COLUMN,
    make_card,
    split_values,
    without_sequence_number,
)
from harness.decks.headings import is_heading, is_title
from harness.decks.punch import columns_of, deck_text
from harness.errors import InputError
from harness.files.numbers import decimal_mark, plain
from harness.files.text import decode, read_bytes
from harness.layout import series
from harness.programs import Program, Transfer
from pyport.machine.computer import last_pass
from pyport.machine.reader import read_field

MAX_CARDS = 100_000
MAX_PASSES = 1_000_000
MAX_BYTES = 40_000_000  # Room for that many full cards in UTF-32.
_MAX_LINE = 1000

DeckSource = str | bytes | os.PathLike[str]

# A line with something on it: a spreadsheet saves an empty row as bare separators.
_LINE = re.compile(r'^[ \t,;"\f\v]*+[^\n]+', re.MULTILINE)
# A spreadsheet's errors begin with # too, and must not pass for comments.
_COMMENT = re.compile(r"\s*#(?![A-Z/0]+[!?]|N/?[AV]\b|#*[,;\t]\s*[-.\d])")


class _Line(NamedTuple):
    number: int
    text: str
    numbered: bool  # It had something in columns 73 to 80.


@dataclass(frozen=True)
class Deck:
    cards: tuple[str, ...]
    passes: int = 0  # The most that its innermost loops can make.
    titles: tuple[str, ...] = ()  # Lines above the first card that hold no card.

    @property
    def text(self) -> str:
        return deck_text(self.cards)


def read_deck(program: Program, source: DeckSource, period: bool = True) -> Deck:
    """Cards for ``program`` from text, bytes or a path.

    ``period`` says whether trailing blanks will be zeros, which the limits depend on.
    """
    if isinstance(source, os.PathLike):
        source = read_bytes(os.fspath(source), MAX_BYTES)
    if not isinstance(source, str | bytes):
        raise TypeError(f"a deck is text, bytes or a Path, not {type(source).__name__}")
    text = decode(source, "the deck") if isinstance(source, bytes) else source
    unread = _lines(text)
    lines = list(islice(unread, MAX_CARDS * 2))
    titles: list[str] = []
    while len(titles) < len(lines) and is_title(lines[len(titles)].text, program):
        titles.append(lines[len(titles)].text.strip())
    lines = [it for it in lines[len(titles) :] if not is_heading(program, it.number, it.text)]
    if not lines:
        held = f": it has text such as {titles[0][:40]!r}, and no numbers" if titles else ""
        raise InputError(f"the deck is empty{held}")
    if len(program.cards) == 2 and len(split_values(lines[0].text)) == len(program.inputs):
        lines = list(islice(_two_cards_a_row(program, lines), MAX_CARDS + 1))
    if len(lines) > MAX_CARDS or next(unread, None):
        raise InputError(f"the deck has more than the limit of {MAX_CARDS:,} cards")
    cards, passes = _make_cards(program, lines, period)
    return Deck(cards, passes, tuple(titles))


def _lines(text: str) -> Iterator[_Line]:
    text = re.sub("\r\n?|[\x85\u2028\u2029]", "\n", plain(text))
    text = _with_line_ends(text.removesuffix("\n"))
    number, position = 1, 0
    for found in _LINE.finditer(text):
        number += text.count("\n", position, found.start())
        position = found.start()
        whole = found[0].replace("\f", "").rstrip()
        line = without_sequence_number(whole).rstrip()
        if len(line) > _MAX_LINE:
            raise InputError(f"line {number} has {len(line):,} characters, but a card has 80")
        if line.strip(' \t,;"') and not _COMMENT.match(line):
            yield _Line(number, line, numbered=line != whole)


def _with_line_ends(text: str) -> str:
    """Card images from a mainframe are records of 80 characters, with nothing between them."""
    if "\n" in text or len(text) % CARD_WIDTH or text[LAST_COLUMN - 1 :: CARD_WIDTH].strip():
        return text
    return "\n".join(text[at : at + CARD_WIDTH] for at in range(0, len(text), CARD_WIDTH))


def _two_cards_a_row(program: Program, lines: list[_Line]) -> Iterator[_Line]:
    """A spreadsheet may hold a whole data set in each row."""
    first = len(program.cards[0].fields)
    for line in lines:
        values = split_values(line.text)
        if len(values) == len(program.inputs):
            yield from (line._replace(text=";".join(it)) for it in (values[:first], values[first:]))
        else:
            yield line


def _make_cards(program: Program, lines: list[_Line], period: bool) -> tuple[tuple[str, ...], int]:
    marks = _decimal_marks([line.text for line in lines])
    decimal_commas = "," in marks or any(";" in line.text for line in lines)
    makers = [cache(partial(make_card, card=card, marks=marks)) for card in program.cards]

    def card(index: int) -> str:
        text = lines[index].text
        if decimal_commas and re.fullmatch(r"\s*\d+,\d+", text):
            raise InputError(
                f": {text.strip()!r} could be one value or two; part values with a semicolon"
            )
        return makers[index % len(makers)](text)

    def at_card(index: int, error: object) -> InputError:
        number, _, numbered = lines[index]
        line = "" if number == index + 1 else f" (line {number})"
        cut = " (columns 73-80 were taken for a sequence number)" if numbered else ""
        return InputError(f"card {index + 1}{line}{error}{cut}")

    # The cards with the counts come first, so that a deck past the limit is refused at once.
    passes = 0
    for kind, layout in enumerate(program.cards):
        counted_here = set(program.counts) & set(layout.fields)
        passes_of = cache(partial(_passes, program, kind, period=period))
        for index in range(kind, len(lines), len(makers)) if counted_here else ():
            try:
                made = card(index)
            except InputError:
                break  # It is reported below, unless an earlier card is bad too.
            try:
                passes += passes_of(made)
            except InputError as error:
                raise at_card(index, error) from error
            if passes > MAX_PASSES:
                raise at_card(
                    index,
                    f" ({' and '.join(program.counts)}): this brings the deck to {passes:,} "
                    f"loop passes, past the limit of {MAX_PASSES:,}{_padded(layout, made, period)}",
                )
    cards: list[str] = []
    try:
        for index in range(len(lines)):
            cards.append(card(index))
    except InputError as error:
        raise at_card(len(cards), error) from error
    return tuple(cards), passes


def _decimal_marks(lines: list[str]) -> frozenset[str]:
    """Needed only to tell what a number like 1,250 means."""
    if not any(re.search(r",\d", line) and re.search(r'[;\t|" ]', line) for line in lines):
        return frozenset()
    values = {value for line in set(lines) for value in split_values(line)}
    return frozenset(filter(None, map(decimal_mark, values)))


def _padded(layout: Transfer, card: str, period: bool) -> str:
    """The end of a message, where blanks have made a count larger than it looks."""
    changed = [
        f"{card[field.columns].strip()} was read as {read_field(card, field, period)}"
        for field in layout.fields.values()
        if field.decimals is None
        and read_field(card, field, period) != read_field(card, field, False)
    ]
    remedy = "move a count to the right of its field, or part the values with commas"
    return f"; trailing blanks are zeros, so {series(changed)}: {remedy}" if changed else ""


def _passes(program: Program, kind: int, card: str, period: bool) -> int:
    counts = []
    for name, field in program.cards[kind].fields.items():
        if field.decimals is None:
            count = int(read_field(card, field, period))
            passes = last_pass(1, count, period)
            if program.array_size and passes >= program.array_size:
                blanks = _padded(program.cards[kind], card, period)
                raise InputError(
                    f", {columns_of(field)} ({name}): a count of {count} would write outside "
                    f"{program.name}'s arrays, where the most is {program.array_size - 1}"
                    f"{'; the sign of a count was ignored in 1967' if count < 0 else ''}{blanks}"
                )
            counts.append(max(passes, 1))
    return math.prod(counts) if counts else 0
