"""Read the archival files as fixed-form statements.

Fixed form lets one statement be written in many ways: blanks and letter case mean nothing,
and columns 73 to 80 are for sequence numbers. Each statement is normalised to Baker's own
spelling. The build uses this module, so it imports the standard library alone.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

PROGRAMS = (1, 2, 3, 4, 5)
STATEMENT_WIDTH = 66  # Columns 7 to 72.
_LAST_COLUMN, _CARD_WIDTH = 72, 80

# Program II's second-stage exponent: as restored, and as the thesis lists it.
RESTORED_EXPONENT, LISTED_EXPONENT = "**.5)", "**.125)"

_TRANSFER = re.compile(r"(?:READ|WRITE) \(\d,(\d+)\) ?(.*)")
_HOLLERITH = re.compile(r"(\d+) *[Hh]")
# The kinds of statement that Baker used: a pattern without blanks, and a template of his spelling.
_KINDS = {
    keyword: (re.compile(form, re.ASCII), spelling)
    for keyword, form, spelling in (
        ("READ", r"READ(\(5,\d+\))([\w(),]*)", r"READ \1 \2"),
        ("WRITE", r"WRITE(\(6,\d+\))([\w(),]*)", r"WRITE \1 \2"),
        ("DO", r"DO(\d+),?([A-Z]\w*=\w+,\w+)", r"DO \1 \2"),
        ("IF", r"IF(\(.*\))(\d+,\d+,\d+)", r"IF \1 \2"),
        ("GO TO", r"GOTO(\d+)", r"GO TO \1"),
        ("DIMENSION", r"DIMENSION([\w(),]+)", r"DIMENSION \1"),
        ("CONTINUE", "CONTINUE", "CONTINUE"),
        ("END", "END", "END"),
        ("=", r"[A-Z]\w*(?:\(\w+\))?=[\w.+*/()-]+", r"\g<0>"),
    )
}


class SourceError(ValueError):
    """A source file cannot be read or parsed. The message names the line."""


@dataclass(frozen=True)
class SourceStatement:
    """One statement, with its continuation cards joined."""

    line: int
    last_line: int
    label: int | None
    text: str

    @cached_property
    def keyword(self) -> str:
        """READ, WRITE, DO and so on; ``=`` for an assignment; ``?`` for a kind not Baker's."""
        if self.text.startswith("FORMAT ("):
            return "FORMAT"
        bare = self.text.replace(" ", "")
        return next((name for name, (form, _) in _KINDS.items() if form.fullmatch(bare)), "?")

    @property
    def transfer(self) -> tuple[int, list[str]]:
        """The FORMAT label and the list of a READ or a WRITE."""
        found = _TRANSFER.fullmatch(self.text)
        if found is None:
            raise SourceError(f"line {self.line}: {self.text} is not a READ or a WRITE")
        return int(found[1]), found[2].split(",") if found[2] else []


def source_path(program: int) -> Path:
    return Path(__file__).with_name(f"program{program}.f")


def source_name(program: int) -> str:
    """The file's path within the project, for messages."""
    return f"legacy_fortran/program{program}.f"


def source_text(program: int) -> str:
    """The restored listing of Program ``program``."""
    try:
        # A comment may be in any encoding.
        return source_path(program).read_text(encoding="utf-8-sig", errors="replace")
    except OSError as error:
        raise SourceError(f"{source_name(program)} cannot be read: {error.strerror}") from error


def read_program(program: int) -> list[SourceStatement]:
    """The statements of Program ``program``. A ``SourceError`` names the file and the line."""
    text = source_text(program)
    try:
        found = statements(text)
        _check_program(found)
    except SourceError as error:
        raise SourceError(f"{source_name(program)}, {error}") from error
    return found


def statements(text: str) -> list[SourceStatement]:
    """Split fixed-form source into statements, leaving out the comments."""
    found: list[SourceStatement] = []
    for number, card in _cards(text):
        label, mark, body = card[:5].replace(" ", ""), card[5], card[6:]
        if label and not label.isdecimal():
            raise SourceError(f"line {number}: columns 1 to 5 are for a label, not {card[:5]!r}")
        if mark in " 0":
            found.append(SourceStatement(number, number, int(label) if label else None, ""))
        elif not found:
            raise SourceError(f"line {number}: column 6 continues a statement, but none has begun")
        # A card is blank up to column 72, and Hollerith text counts those blanks.
        joined = found[-1].text + body.ljust(STATEMENT_WIDTH)
        found[-1] = replace(found[-1], last_line=number, text=joined)
    return [replace(each, text=_normalised(each.text)) for each in found]


def _cards(text: str) -> Iterator[tuple[int, str]]:
    """Columns 1 to 72 of each line that is not a comment, with its number."""
    for number, line in enumerate(re.split(r"\r\n?|\n", text), start=1):
        if tabbed := re.match(r"([ \d]{0,5})\t([1-9]?)", line):
            line = f"{tabbed[1]:<5}{tabbed[2]:<1}{line[tabbed.end() :]}"
        card = line[:_LAST_COLUMN]
        if not card.strip() or re.match(r"[Cc*]| {0,4}!| {6,}!", card):
            continue
        if len(line.rstrip()) > _CARD_WIDTH and "!" not in card:
            raise SourceError(f"line {number}: it runs past column 72, where the compiler stops")
        yield number, card.ljust(_LAST_COLUMN)


def _normalised(written: str) -> str:
    """A statement as Baker would have spelled it. A kind that he did not use keeps its blanks."""
    text = _squeezed(written)
    if re.fullmatch(r"FORMAT\(.*\)", text):
        return f"FORMAT {text.removeprefix('FORMAT')}"
    for form, spelling in _KINDS.values():
        if found := form.fullmatch(text):
            return found.expand(spelling).rstrip()
    return written.strip()


def _squeezed(text: str) -> str:
    """``text`` in capitals, without blanks or ``!`` comments. Hollerith text stays as it is."""
    kept, position = "", 0
    while position < len(text):
        hollerith = kept.startswith("FORMAT(") and _HOLLERITH.match(text, position)
        if hollerith:
            position = hollerith.end() + int(hollerith[1])
            kept += f"{hollerith[1]}H{text[hollerith.end() : position]}"
        elif text[position] == "!":
            position += STATEMENT_WIDTH - position % STATEMENT_WIDTH
        else:
            kept += text[position].strip().upper()
            position += 1
    return kept


def _check_program(program: list[SourceStatement]) -> None:
    """Check that every label used is defined, that there is a READ, and that END comes last."""
    formats = {each.label for each in program if each.keyword == "FORMAT"}
    targets = {each.label for each in program} - formats
    for each in program:
        if each.keyword in ("READ", "WRITE") and each.transfer[0] not in formats:
            raise SourceError(f"line {each.line}: there is no FORMAT {each.transfer[0]}")
        if each.keyword in ("DO", "GO TO", "IF"):
            labels = each.text.split()[1 if each.keyword == "DO" else -1]
            if missing := set(map(int, labels.split(","))) - targets:
                raise SourceError(f"line {each.line}: no statement has the label {min(missing)}")
    if not any(each.keyword == "READ" for each in program) or program[-1].keyword != "END":
        last = program[-1].line if program else 1
        raise SourceError(f"line {last}: a program needs a READ, and END as its last statement")


def variables(program: list[SourceStatement]) -> dict[str, int | None]:
    """Each variable's name, with its length where it is an array."""
    found: dict[str, int | None] = {}
    for statement in program:
        if statement.keyword == "DIMENSION":
            found |= {name: int(n) for name, n in re.findall(r"(\w+)\((\d+)\)", statement.text)}
        elif statement.keyword not in ("FORMAT", "?"):
            # A name before a bracket is an array, which is known by now, or a function.
            text = statement.text.removeprefix(statement.keyword)
            for name in re.findall(r"(?<![\w.])[A-Z]\w*+(?!\()", text):
                found.setdefault(name, None)
    return found


def is_integer(name: str) -> bool:
    """FORTRAN's implicit typing: a name from I to N holds an integer."""
    return name[0] in "IJKLMN"
