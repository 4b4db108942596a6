"""Format paragraphs, tables, lists and numbers as plain text for an 80-column terminal."""

import math
import textwrap
from collections.abc import Iterable, Sequence

WIDTH = 80


def paragraph(text: str, first: str = "", rest: str | None = None) -> str:
    """Wrap ``text``, prefixing line 1 with ``first``, and the others with ``rest`` or spaces."""
    hanging = " " * len(first) if rest is None else rest
    return textwrap.fill(
        text, WIDTH, initial_indent=first, subsequent_indent=hanging, break_on_hyphens=False
    )


def columns(rows: Sequence[Sequence[str]], left: int = 1, indent: str = "") -> str:
    """Align ``rows``: the first ``left`` columns to the left, and the others to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        indent
        + "  ".join(
            cell.ljust(width) if place < left else cell.rjust(width)
            for place, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    )


def series(items: Iterable[object], last: str = "and") -> str:
    """Join items as in a sentence: ``a, b and c``."""
    *others, final = map(str, items)
    return f"{', '.join(others)} {last} {final}" if others else final


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def figure(value: float, digits: int = 4) -> str:
    """Format ``value`` to at least ``digits`` significant digits, with thousands separators."""
    if value == 0 or not 1e-6 < abs(value) < 1e15:
        return f"{value:.{digits}g}"
    return f"{value:,.{max(digits - 1 - math.floor(math.log10(abs(value))), 0)}f}"
