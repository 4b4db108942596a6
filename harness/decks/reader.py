"""Read a user's deck, however it was written, into cards with each value in its columns."""

import os
import re
from dataclasses import dataclass
from functools import cache
from itertools import islice

import golden
from harness.decks.card import make_card, out_of_order, punch_values
from harness.decks.card_errors import CardError, with_place
from harness.decks.limits import (
    MAX_BYTES,
    MAX_CARDS,
    MAX_PASSES,
    most_passes,
    too_many_cards,
    too_many_passes,
)
from harness.decks.lines import Line, lines_of, split_values, without_comment
from harness.decks.named_values import as_rows
from harness.decks.punch import deck_text
from harness.decks.rows import Rows
from harness.errors import InputError
from harness.files.numbers import decimal_mark
from harness.files.text import decode, read_bytes
from harness.programs import Program

DeckSource = str | bytes | os.PathLike[str]


@dataclass(frozen=True)
class Deck:
    cards: tuple[str, ...]
    passes: int = 0  # The most that its innermost loops can make.
    titles: tuple[str, ...] = ()  # Lines above the first card that hold no card.
    notes: tuple[str, ...] = ()  # What we guessed of its named columns, or left unread.
    is_named: bool = False  # A row of names said which value is which.
    summaries: tuple[str, ...] = ()  # Where a row such as "Total" was left out.
    commented_rows: tuple[Line, ...] = ()  # Comments that have a value for every input.

    @property
    def text(self) -> str:
        return deck_text(self.cards)


def read_deck(program: Program, source: DeckSource, period: bool = True) -> Deck:
    """Read the input cards for ``program`` from text, bytes, a path, or a sample deck's name.

    With ``period``, fields are read as in 1967, when trailing blanks were zeros. A loop count with
    blanks after it can then exceed the limit on iterations, which raises InputError.
    """
    if isinstance(source, str) and source.startswith("program"):
        source = golden.decks().get(source, source)
    if isinstance(source, os.PathLike):
        source = read_bytes(os.fspath(source), MAX_BYTES)
    if not isinstance(source, str | bytes):
        raise TypeError(f"a deck is text, bytes or a Path, not {type(source).__name__}")
    text = decode(source, "the deck") if isinstance(source, bytes) else source
    unread = lines_of(text)
    written = list(islice(unread, MAX_CARDS * 2))  # Room for names above each card.
    if next(unread, None):
        raise too_many_cards()
    rows = Rows(program, as_rows(program, written))
    lines = list(islice(rows, MAX_CARDS + 1))
    if len(lines) > MAX_CARDS:
        raise too_many_cards()
    if not lines:
        rest = f": it has text such as {written[0].text[:40]!r}, and no card" if written else ""
        if comment := next(lines_of(text, comments=True), None):
            rest += f"; a line such as {comment.text[:40]!r} is a comment, by its first character"
        raise InputError(f"the deck is empty{rest}")
    puncher = _Puncher(program, lines, period)
    # The counts come first, so that a deck past the limit is refused at once.
    passes = puncher.count_passes()
    cards = tuple(map(puncher.card, range(len(lines))))
    return Deck(
        cards,
        passes,
        titles=tuple(rows.titles),
        notes=tuple(rows.notes),
        is_named=rows.is_named,
        summaries=tuple(rows.summaries),
        commented_rows=tuple(islice(rows.rows_among(lines_of(text, comments=True)), MAX_CARDS)),
    )


class _Puncher:
    """Turns a deck's lines into cards, with a cache for the lines that repeat."""

    def __init__(self, program: Program, lines: list[Line], period: bool) -> None:
        self._program, self._lines, self._period = program, lines, period
        self._marks = _decimal_marks(lines)
        self._decimal_commas = "," in self._marks or any(";" in line.text for line in lines)
        self._made = cache(self._make)

    def card(self, index: int) -> str:
        line = self._lines[index]
        try:
            return self._made(line.values or line.text, index % len(self._program.cards))
        except CardError as error:
            raise self._with_place(error, index) from error

    def _make(self, typed: str | tuple[str, ...], kind: int) -> str:
        layout = self._program.cards[kind]
        if isinstance(typed, tuple):
            return punch_values(typed, layout, self._marks)
        if self._decimal_commas and re.fullmatch(r"\s*\d+,\d+", typed):
            raise CardError(
                f"{typed.strip()!r} could be one value or two; separate values with a semicolon"
            )
        return make_card(typed, layout, self._marks, self._period)

    def _with_place(self, error: CardError, index: int) -> InputError:
        """Add card ``index``'s position to ``error``, or instead report a card out of order."""
        cards = self._program.cards
        for at in range(max(index - 1, 0), index + 1):
            if problem := out_of_order(self._lines[at].text, at, self._program):
                index, error = at, CardError(problem)
                break
        layout = cards[index % len(cards)]
        return with_place(error, index + 1, self._lines[index], layout, self._program)

    def count_passes(self) -> int:
        program, period, total = self._program, self._period, 0
        if not program.counts:
            return 0
        kind = next(at for at, it in enumerate(program.cards) if program.counts[0] in it.fields)
        layout = program.cards[kind]
        passes_of = cache(lambda card: most_passes(program, layout, card, period))
        for index in range(kind, len(self._lines), len(program.cards)):
            try:
                card = self.card(index)
            except InputError:
                break  # It is reported in its turn, unless an earlier card is bad too.
            try:
                total += passes_of(card)
                if total > MAX_PASSES:
                    raise too_many_passes(program, layout, card, period, total)
            except CardError as error:
                raise self._with_place(error, index) from error
        return total


def _decimal_marks(lines: list[Line]) -> frozenset[str]:
    """Collect the decimal marks of a deck's unambiguous numbers, to decide what 1,250 means."""
    texts = {without_comment(line.text) for line in lines if line.values is None}
    values = {value for line in lines for value in line.values or ()}
    may_hold_commas = any("," in value for value in values) or any(
        re.search(r",\d", text) and re.search(r'[;\t|" ]', text) for text in texts
    )
    if not may_hold_commas:
        return frozenset()
    values.update(value for text in texts for value in split_values(text))
    return frozenset(filter(None, map(decimal_mark, values)))
