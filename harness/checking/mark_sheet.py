"""Format the test results of students' ports, as lines of text and as a CSV mark sheet."""

import csv
import os
import re
from pathlib import Path

from harness.checking.check_result import Check, CheckFailure
from harness.checking.report import printable
from harness.errors import InputError

Marks = list[tuple[str, Check]]  # Each file's name, with its verdict.

_COLUMNS = ["file", "verdict", "decks_passed", "right_variables", "first_problem"]
# In much of Europe a spreadsheet splits a row at each semicolon, so a cell may begin there too.
_FORMULA_START = re.compile(r'(?<![^;])(?=[\s"]*[-+=@\uff0d\uff0b\uff1d\uff20])')
# Five quoted cells to a row. A spreadsheet that saves the file quotes fewer, or adds some.
_AS_WE_WRITE_IT = re.compile(rb'(?:\xef\xbb\xbf)?(?:(?:(?:"[^"]*+")++,){4}(?:"[^"]*+")++\r\n)++')
_MOST_BYTES = 10_000_000  # Enough for 30,000 rows.


def _row(file: str, verdict: Check) -> list[str]:
    word = "OK" if verdict.ok else "FAILED" if verdict.decks else "NOT RUN"
    problem = "" if verdict.ok else _first_problem(verdict.failures[0])
    cells = file, word, str(verdict.decks_passed), " ".join(verdict.right_variables), problem
    return list(map(printable, cells))


def _first_problem(failure: CheckFailure) -> str:
    last_line = failure.stderr.rpartition("\n")[2].strip()[:160]
    error = f" Its last error: {last_line}" if failure.problem == "crash" and last_line else ""
    cause = f" Cause: {failure.cause}." if failure.cause else ""
    return f"Deck {failure.name}: " * bool(failure.name) + failure.message + error + cause


def marks_text(marks: Marks) -> str:
    """Write a line for each student's file: whether it passed, its name and its first problem."""
    rows = [_row(*each) for each in marks]
    width = min(max(len(row[0]) for row in rows), 40)
    return "\n".join(f"{word:7}  {file:{width}}  {why}".rstrip() for file, word, *_, why in rows)


def write_sheet(marks: Marks, path: Path) -> None:
    """Write students' results as CSV, escaping cells that a spreadsheet would run as formulas."""
    rows = [[_FORMULA_START.sub("'", cell) for cell in _row(*each)] for each in marks]
    # Excel needs a byte-order mark to see that a file is UTF-8.
    encoding = "ascii" if str(rows).isascii() else "utf-8-sig"
    with path.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows([_COLUMNS, *rows])


def refuse_to_lose_grades(path: str) -> None:
    """Raise ``InputError`` rather than replace a mark sheet that a teacher has worked on."""
    if os.path.isfile(path):
        with open(path, "rb") as file:
            old = file.read(_MOST_BYTES)
        # Without its NULs, UTF-16 reads as ASCII.
        if b"decks_passed" in old.replace(b"\0", b"") and not _AS_WE_WRITE_IT.fullmatch(old):
            raise InputError(
                f"{path} has been edited since check wrote it, and may hold your own marks: "
                "name another output file, or delete it"
            )
