"""Find the numbers in what a port printed."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from harness.checking.expected import Number

# Far more than any deck prints. It bounds the work that a runaway port can cause.
MOST_NUMBERS = 5000

_COLOUR = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")
# The minus sign, the en dash, the Arabic decimal and thousands marks, and marks of direction.
_SIGNS = str.maketrans("\u2212\u2013\u066b\u066c\u066a", "--.'%", "\u200e\u200f\u061c")
_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d+)?", re.IGNORECASE | re.ASCII)
# One number, or several that touch.
_RUN = re.compile(
    r"""
      (?: (?<![a-z-]) - )?             # A sign, unless it is a hyphen or ends a row of dashes.
      (?:
          (?: \d | (?<![a-z.]) \.\d )  # A first digit, and not a full stop or a row of dots.
          (?: [\d\0] | \.(?!\.) | [ed][-+]?\d ){0,200}
        | (?<![a-z]) (?: infinity | inf | nan | (?-i:null|undefined|None|NA) ) (?![a-z])
      )
    | \*{5,}                           # Fortran's mark for a number too wide for its field.
    """,
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)

# Apostrophes, the underscore, and spaces that do not break, also where they were badly decoded.
_THOUSANDS_MARKS = "'\u2019_\u00a0\u202f\u2009\ufffd"
_POWER_OF_TEN = re.compile(r"(?<=\d) ?[x*\u00d7] ?10(?:\^|\*\*)(?=[-+]?\d)")


class Printed(NamedTuple):
    """One number in a port's output, with its ``text`` as written. ``line`` counts from 1.

    ``plain`` is the same number as Python would read it: 1851.131 for ``1.851,131``.
    """

    text: str
    plain: str
    value: float
    line: int

    @property
    def is_whole(self) -> bool:
        """Whether the number has neither a point nor an exponent, like the 1 of "Stage 1"."""
        return self.plain.lstrip("-").isdigit()

    @property
    def last_place(self) -> float:
        """The value of a unit in the number's last digit: 0.01 for 3.25, and 100 for 1.2e3."""
        digits, _, exponent = self.plain.lower().replace("d", "e").partition("e")
        return _value(f"1e{exponent or 0}") / 10.0 ** len(digits.partition(".")[2][:300])

    @property
    def is_blank(self) -> bool:
        """Whether the number is 0 or NaN, which is what most languages make of an empty card."""
        return self.value == 0 or (math.isnan(self.value) and "*" not in self.text)


def _value(plain: str) -> float:
    try:
        return float(plain.lower().replace("d", "e"))
    except ValueError:  # Asterisks, or a word such as null.
        return math.nan


def plain_text(output: str) -> str:
    """Strip a port's output of ANSI colours, and make its line ends, signs and digits ASCII."""
    text = _COLOUR.sub("", output).replace("\r\n", "\n").replace("\r", "\n")
    text = text.translate(_SIGNS).replace("∞", "inf")
    return re.sub(r"[^\D0-9]", lambda digit: str(int(digit[0])), text)


def readings(output: str, wanted: Sequence[Number]) -> Iterator[list[Printed]]:
    """Yield a list of the numbers in ``output`` for each way to read its commas and points.

    The comma of ``1,200`` may part two numbers, mark the thousands, or be the decimal mark.
    The expected numbers, ``wanted``, are used only to decide where to split numbers that touch.
    """
    text = plain_text(output)
    seen = set()
    for respelt in _conventions(text):
        if respelt not in seen:
            seen.add(respelt)
            # A port that prints 1.851,131 for a result may still echo an input as 34.708.
            for is_mixed in (False, True) if "\0" in respelt else (False,):
                yield list(islice(_numbers(text, respelt, wanted, is_mixed), MOST_NUMBERS))


def _conventions(text: str) -> Iterator[str]:
    """Yield a copy of ``text`` for each way to read its numbers, with them in Python's notation.

    The ways differ in their decimal marks, thousands marks and notation for powers of ten. A NUL
    takes the place of each thousands mark, so that every number keeps its columns.
    """
    text = text.replace("\0", " ")
    yield text
    for space in "", " ":
        yield _without_thousands(text, _THOUSANDS_MARKS + "," + space)
        if re.search(r"\d,\d", text):
            grouped = _without_thousands(text, _THOUSANDS_MARKS + "." + space)
            yield re.sub(r"[\d\0.,]+", _with_decimal_points, grouped)
    yield _POWER_OF_TEN.sub(lambda found: "e".rjust(len(found[0]), "\0"), text)


def _with_decimal_points(run: re.Match[str]) -> str:
    """Turn ``0,5`` into ``0.5``, but leave a comma that separates numbers, as in ``0.5,1``."""
    return run[0] if re.search(r"\.\d", run[0]) else re.sub(r"(?<=\d),(?=\d)", ".", run[0])


def _without_thousands(text: str, marks: str) -> str:
    # The groups of two are Indian: 1,23,456.
    groups = rf"(?<![\d.])(?<!\d,)[1-9]\d{{0,2}}([{marks}])(?:\d\d\1|\d\d\d\1){{0,9}}\d\d\d(?!\d)"
    return re.sub(groups, lambda found: found[0].replace(found[1], "\0"), text)


def _numbers(
    text: str, respelt: str, wanted: Sequence[Number], is_mixed: bool
) -> Iterator[Printed]:
    """Yield the numbers in a port's output ``text``.

    ``respelt`` is the same text, with its numbers rewritten in Python's notation.
    """

    def is_wanted(plain: str) -> bool:
        value = _value(plain)
        return any(each.accepts(value) for each in wanted)

    cut_before: dict[str, list[str]] = {}
    lines = zip(text.split("\n"), respelt.split("\n"), strict=True)
    for line_number, (line, respelt_line) in enumerate(lines, start=1):
        for found in _RUN.finditer(respelt_line):
            run, written = found[0].replace("\0", ""), line[found.start() : found.end()]
            if run.count(".") > 1 and _NUMBER.fullmatch(run[:-1]):  # It ends a sentence.
                run, written = run[:-1], written[:-1]
            if run.startswith("*") and line.lstrip().startswith("*"):
                continue  # A banner.
            if run.isdigit() and line[found.start() - 1 : found.start()].isalpha():
                continue  # Part of a name, such as V1.
            pieces = _NUMBER.findall(written) if is_mixed and "\0" in found[0] else []
            if not pieces or is_wanted(run) or not all(map(is_wanted, pieces)):
                if _NUMBER.fullmatch(run) or not any(map(str.isdigit, run)):
                    percent = "%" if "%" in line[found.end() : found.end() + 2].strip()[:1] else ""
                    yield Printed(written + percent, run, _value(run), line_number)
                    continue
                if run not in cut_before:
                    # A port that prints more such runs than there are numbers is wrong anyway.
                    guide = wanted if len(cut_before) < len(wanted) else []
                    cut_before[run] = _cut(run, guide)
                pieces = cut_before[run]
            yield from (Printed(each, each, _value(each), line_number) for each in pieces)


def _cut(run: str, wanted: Sequence[Number]) -> list[str]:
    """Separate numbers that touch, such as the 302.0 and 25.600 of ``302.025.600``."""
    best: list[str] = []
    for start in range(len(wanted)):
        pieces = _wanted_pieces(run, wanted[start:])
        if "".join(pieces) == run:
            return pieces
        best = max(best, pieces, key=len)
    # What is left is wrong. Most likely its numbers all have as many decimals as its last.
    rest = run.removeprefix("".join(best))
    decimals = len(rest.rpartition(".")[2])
    return best + re.findall(rf"-?\d*\.\d{{1,{max(decimals, 1)}}}", rest)


def _wanted_pieces(run: str, wanted: Sequence[Number]) -> list[str]:
    """Split ``run``, numbers printed with no spaces, into leading pieces that match ``wanted``."""
    longest = _NUMBER.match(run)
    if not wanted or not longest:
        return []
    best: list[str] = []
    # Baker's own number of decimals is the likeliest place for the cut.
    usual = run.find(".") + 1 + (wanted[0].field.decimals or 0)
    for end in sorted(range(1, longest.end() + 1), key=lambda each: abs(each - usual)):
        head, rest = run[:end], run[end:]
        if _NUMBER.fullmatch(head) and wanted[0].accepts(_value(head)):
            pieces = [head, *_wanted_pieces(rest, wanted[1:])]
            if "".join(pieces) == run:
                return pieces
            best = max(best, pieces, key=len)
    return best
