"""Lay out the verdicts on a class's files, as lines of text and as a CSV sheet."""

import csv
from pathlib import Path

from harness.checking.check_result import Check, CheckFailure
from harness.checking.report import printable

Marks = list[tuple[str, Check]]  # Each file's name, with its verdict.


def _row(file: str, verdict: Check) -> list[str]:
    word = "OK" if verdict.ok else "FAILED" if verdict.decks else "NOT RUN"
    problem = "" if verdict.ok else _first_problem(verdict.failures[0])
    cells = file, word, str(verdict.decks_passed), " ".join(verdict.right_variables), problem
    return list(map(printable, cells))


def _first_problem(failure: CheckFailure) -> str:
    last_line = failure.stderr.rpartition("\n")[2].strip()[:160]
    error = f" Its last error: {last_line}" if failure.problem == "crash" and last_line else ""
    return f"Deck {failure.name}: " * bool(failure.name) + failure.message + error


def marks_text(marks: Marks) -> str:
    """Write a line for each file: its verdict, its name and its first problem."""
    rows = [_row(*each) for each in marks]
    width = min(max(len(row[0]) for row in rows), 40)
    return "\n".join(f"{word:7}  {file:{width}}  {why}".rstrip() for file, word, *_, why in rows)


def write_sheet(marks: Marks, path: Path) -> None:
    """Write a header, and a row for each file."""
    rows = [_row(*each) for each in marks]
    # Excel needs a byte-order mark to see that a file is UTF-8.
    encoding = "ascii" if str(rows).isascii() else "utf-8-sig"
    with path.open("w", encoding=encoding, newline="") as file:
        sheet = csv.writer(file, quoting=csv.QUOTE_ALL)  # Some spreadsheets split at a semicolon.
        sheet.writerow(["file", "verdict", "decks_passed", "right_variables", "first_problem"])
        for name, *others in rows:
            # A spreadsheet would run such a name. The apostrophe is its own mark for text.
            mark = "'" if name.lstrip().startswith(("=", "+", "-", "@")) else ""
            sheet.writerow([mark + name, *others])
