"""Split a deck's text into its non-empty lines, and a line into its values."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from harness.errors import InputError
from harness.files.numbers import plain

LAST_COLUMN, CARD_WIDTH = 72, 80
SEPARATOR = re.compile(r"[,;\t|]")
_MAX_LINE = 1000

# A line with something on it: a spreadsheet saves an empty row as bare separators.
_LINE = re.compile(r'^[ \t,;"\f\v]*+[^\n]+', re.MULTILINE)
# A spreadsheet's errors begin with # too, and must not pass for comments.
_COMMENT_MARK = r"(?:!|#(?![A-Z/0]+[!?]|N/?[AV]\b|#*[,;\t]\s*[-.\d]))"
# $DATA and its like were the cards that told the 7040's operating system what came next.
_NOT_FOR_THE_PROGRAM = re.compile(rf"\s*{_COMMENT_MARK}|\$[A-Za-z*]")
_TRAILING_COMMENT = re.compile(rf"\s{_COMMENT_MARK}.*")


class Line(NamedTuple):
    """One numbered line of an input file, or the part of a table row that makes one card."""

    number: int
    text: str
    sequence: str  # What stood in columns 73 to 80, and is not in ``text``.
    values: tuple[str, ...] | None = None  # In the card's order, if they have been picked out.
    heading: str = ""  # The row of names by which they were picked.

    def uncut(self) -> "Line":
        """Return this line with columns 73 to 80 (cut off as a card sequence number) restored."""
        return Line(self.number, (self.text.ljust(LAST_COLUMN) + self.sequence).rstrip(), "")


def lines_of(text: str, comments: bool = False) -> Iterator[Line]:
    """Yield the data lines of ``text`` or, if ``comments`` is true, only its comment lines."""
    text = re.sub("\r\n?|[\x85\u2028\u2029]", "\n", plain(text))
    text = _with_line_ends(text.removesuffix("\n"))
    number, position = 1, 0
    for found in _LINE.finditer(text):
        number += text.count("\n", position, found.start())
        position = found.start()
        whole = found[0].replace("\f", "").rstrip()
        line = _without_sequence_number(whole).rstrip()
        if len(line) > _MAX_LINE:
            raise InputError(f"line {number} has {len(line):,} characters, but a card has 80")
        if line.strip(' \t,;"') and bool(_NOT_FOR_THE_PROGRAM.match(line)) == comments:
            yield Line(number, line, whole[LAST_COLUMN:] if line != whole else "")


def _with_line_ends(text: str) -> str:
    """Add line ends if ``text`` is a mainframe's 80-character records, which have none."""
    if "\n" in text or len(text) % CARD_WIDTH or text[LAST_COLUMN - 1 :: CARD_WIDTH].strip():
        return text
    return "\n".join(text[at : at + CARD_WIDTH] for at in range(0, len(text), CARD_WIDTH))


def _without_sequence_number(line: str) -> str:
    """Cut off columns 73 to 80 if they look like a card's sequence number."""
    numbered = LAST_COLUMN < len(line) <= CARD_WIDTH and line[LAST_COLUMN - 1] == " "
    if numbered and not SEPARATOR.search(line, LAST_COLUMN):
        return line[:LAST_COLUMN]
    return line


def is_comment_card(line: str) -> bool:
    """Whether ``line`` is a FORTRAN comment: a C or stars in column 1, and then a space."""
    return re.match(r"[Cc](?: |$)|\*+(?: |$)", line) is not None


def without_comment(text: str) -> str:
    return _TRAILING_COMMENT.sub("", text).rstrip()


def split_values(line: str) -> list[str]:
    """Split a line at commas, spaces or other separators. An empty inner cell gives ""."""
    for separator in ";\t|":
        if separator in line.strip():
            cells = line.strip(f' "{separator}').split(separator)
            gap = [] if separator == "\t" else [""]  # Tabs are doubled to line values up.
            return [word for cell in cells for word in _words(cell.strip(' "')) or gap]
    if re.search(r"\d\s+[-+.,\d]", line) and not re.search(r',\s|,$|,,|"', line):
        return line.split()  # Spaces separate these values, so a comma is inside one.
    cells = next(csv.reader([line.strip().strip(",")], skipinitialspace=True), [])
    return [word for cell in cells for word in cell.split() or [""]]


def _words(cell: str) -> list[str]:
    return [word.rstrip(",") for word in cell.split()]


def split_cells(line: str, separator: str) -> list[str]:
    """Split a CSV row into its cells. A cell may hold several words, or be in quotes."""
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    return [cell.strip() for cell in cells]
