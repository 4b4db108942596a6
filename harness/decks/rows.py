"""Sort a deck's lines into titles, header rows and cards, and read each row by its header."""

import re
from collections.abc import Iterable, Iterator

from harness.decks.card import without_remark
from harness.decks.headings import Heading, match_columns
from harness.decks.lines import Line, is_comment_card, split_values, without_comment
from harness.decks.name_rows import NameRow, names_on
from harness.decks.punch import is_as_punched
from harness.errors import InputError
from harness.files.numbers import is_number
from harness.files.summary_labels import Likeness, likeness_of_row
from harness.layout import counted
from harness.programs import Program

_NEAR_THE_CARDS = 20  # A row of names is looked for only this many lines above the first card.


class Rows:
    """Iterates over the input lines that hold data, and records the titles and totals skipped."""

    def __init__(self, program: Program, lines: list[Line]) -> None:
        self._program, self._lines = program, lines
        self.titles: list[str] = []
        self.summaries: list[str] = []
        self.notes: dict[str, None] = {}  # Each once, in order.
        self._cards = 0
        self._is_wide = False  # A row of names runs into columns 73 to 80, so values may too.
        self._unmatched: list[tuple[Line, NameRow]] = []
        self._headings: dict[str, Heading] = {}  # By the name of a card's first input.
        self._first_inputs = [next(iter(card.fields)) for card in program.cards]

    @property
    def is_named(self) -> bool:
        return bool(self._headings)

    def rows_among(self, comments: Iterable[Line]) -> Iterator[Line]:
        """Yield the comment lines that may really be data rows, with a first cell like "#1"."""
        headings = [it for it in self._headings.values() if 0 not in it.columns.values()]
        for line in comments if headings else ():
            if any(heading.is_filled_by(line.text.strip()) for heading in headings):
                yield line

    def __iter__(self) -> Iterator[Line]:
        first_with_values = next(
            (at for at, line in enumerate(self._lines) if not _is_text(line.text, self._program)),
            len(self._lines),
        )
        for at, line in enumerate(self._lines):
            if not self._is_card(line, look_for_names=at >= first_with_values - _NEAR_THE_CARDS):
                continue
            row = line.uncut() if self._is_wide else line
            self._match_headings(row)
            if label := self._summary_label(row):
                self.summaries.append(f"line {row.number} ({label!r})")
                continue
            for card in self._cards_on(row):
                self._cards += 1
                yield card

    def _is_card(self, line: Line, look_for_names: bool) -> bool:
        if line.text.lstrip()[0] in "0123456789.-+":
            return True
        if self._is_labelled_row(line):
            return True
        if is_comment_card(line.text):
            return False
        if line.sequence and look_for_names:
            whole = names_on(self._program, line.uncut().text)
            if whole and whole.readings[-1].understood:
                line, self._is_wide = line.uncut(), True
        names = names_on(self._program, line.text) if look_for_names else None
        if names and not self._is_row_of_units(names):
            self._unmatched.append((line, names))
            return False
        if self._unmatched and not any(map(is_number, split_values(line.text))):
            above, _ = self._unmatched[-1]
            if with_units := names_on(self._program, above.text, units=line.text):
                self._unmatched[-1] = above, with_units
                return False
        among_titles = all(names.may_be_a_title(self._program) for _, names in self._unmatched)
        if not self._cards and among_titles and _is_text(line.text, self._program):
            self.titles.append(line.text.strip())
            return False
        return True

    def _is_row_of_units(self, names: NameRow) -> bool:
        """Whether ``names`` is really a row of units, such as m3/d, under the header row above."""
        under_names = bool(self._unmatched) and self._unmatched[-1][1].mostly_known
        return under_names and not any(each.understood for each in names.readings)

    def _is_labelled_row(self, line: Line) -> bool:
        """Tell whether ``line`` is a data row that starts with a label, such as a plant's name."""
        names = [each for _, each in self._unmatched] or [
            it.names for it in self._headings.values()
        ]
        return any(
            not each.readings[0].understood
            and len(each.headers) > len(self._program.cards[0].fields)
            and 2 * sum(map(is_number, each.cells(line.text))) > len(each.headers)
            for each in names
        )

    def _match_headings(self, row: Line) -> None:
        for line, names in self._unmatched:
            try:
                heading = match_columns(self._program, names, row.text)
            except InputError as error:
                is_title = names.may_be_a_title(self._program) and not names.stand_over(row.text)
                if not self._cards and is_title:
                    self.titles.append(line.text.strip())
                    continue
                reads = ", then ".join(" ".join(card.fields) for card in self._program.cards)
                raise InputError(
                    f"line {line.number}: {error}\n  layout: {reads}\n  yours:  {line.text}"
                ) from error
            self.notes |= dict.fromkeys(heading.notes)
            if len(heading.columns) < len(self._program.inputs):
                # A heading for one card replaces any heading for a whole data set.
                self._headings = {k: v for k, v in self._headings.items() if not self._is_whole(v)}
            self._headings |= {it: heading for it in self._first_inputs if it in heading.columns}
        self._unmatched.clear()

    def _summary_label(self, row: Line) -> str | None:
        """Return the label of a summary row, such as "Total", or None for an ordinary row."""
        heading = self._headings.get(self._first_inputs[self._cards % len(self._program.cards)])
        if not heading or heading.is_in_card_order or not self._cards:
            return None
        cells = heading.names.cells(without_comment(row.text))
        likeness, label = likeness_of_row(cells, first_input=min(heading.columns.values()))
        return label if likeness >= Likeness.STATISTIC else None

    def _is_whole(self, heading: Heading) -> bool:
        return len(heading.columns) == len(self._program.inputs)

    def _cards_on(self, line: Line) -> Iterator[Line]:
        """Yield ``line`` as one input card, or as two if it holds a whole two-card data set."""
        kind = self._cards % len(self._program.cards)
        heading = self._headings.get(self._first_inputs[kind])
        if heading and not heading.is_in_card_order and re.search("[0-9]", line.text):
            cells = _cells_under(heading, line)
            values = {name: without_comment(cells[at]) for name, at in heading.columns.items()}
            yield from self._split_into_cards(line._replace(heading=heading.names.text), values)
        elif whole := self._whole_data_set(line):
            yield from self._split_into_cards(line, whole)
        else:
            yield line

    def _whole_data_set(self, line: Line) -> dict[str, str]:
        """Map input names to values if ``line`` holds a whole two-card data set; else return {}."""
        inputs, cards = self._program.inputs, self._program.cards
        if len(cards) == 1 or is_as_punched(line.text, cards[self._cards % len(cards)]):
            return {}
        values = split_values(without_comment(line.text))
        if len(without_remark(values, len(cards[0].fields))) < len(inputs):
            return {}
        values = without_remark(values, len(inputs))
        return dict(zip(inputs, values, strict=True)) if len(values) == len(inputs) else {}

    def _split_into_cards(self, line: Line, values: dict[str, str]) -> Iterator[Line]:
        cards = [card for card in self._program.cards if card.fields.keys() <= values.keys()]
        if len(cards) > 1 and self._cards % len(cards):
            raise InputError(
                f"line {line.number} holds a whole data set, but the one before it "
                "still lacks its second card"
            )
        for card in cards:
            yield line._replace(values=tuple(values[name] for name in card.fields))


def _cells_under(heading: Heading, line: Line) -> list[str]:
    """Split a row into cells. Raises InputError if their count does not suit the header."""
    names = heading.names
    cells, wanted = names.cells(line.text), len(names.headers)
    last_read = max(heading.columns.values())
    beyond = [cell for cell in cells[wanted:] if cell]
    # A last column of remarks may be empty, or may spill over its separators.
    spills = last_read < wanted - 1 and not any(map(is_number, cells[wanted - 1 : wanted]))
    if len(cells) <= last_read or (beyond and not spills):
        found = len(cells[:wanted]) + len(beyond)
        raise InputError(
            f"line {line.number}: found {counted(found, 'value')} under {wanted} names"
            f"\n  layout: {names.text}\n  yours:  {line.text}"
        )
    return cells


def _is_text(line: str, program: Program) -> bool:
    """Whether ``line`` is text, such as a title, and not a card with a mistyped value."""
    if not re.match(r'[\s"=]*[^\W\d_]{2}', line):
        return False
    words = [word for word in split_values(line) if word]
    slip_in_first = len(words) == len(program.cards[0].fields) and all(map(is_number, words[1:]))
    return sum(map(is_number, words)) * 2 <= len(words) and not slip_in_first
