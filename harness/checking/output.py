"""Find the numbers in what a port printed."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from harness.checking.expected import Number

# Far more than any deck prints. It bounds the work that a runaway port can cause.
MOST_NUMBERS = 5000

_COLOUR = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")
_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[ed][-+]?\d+)?", re.IGNORECASE | re.ASCII)
_RUN = re.compile(
    r"""
      (?: (?<![a-z-]) - )?             # A sign, unless it is a hyphen or ends a row of dashes.
      (?:
          (?: \d | (?<![a-z.]) \.\d )  # A first digit, and not a full stop or a row of dots.
          (?: \d | \.(?!\.) | [ed][-+]?\d ){0,200}
        | (?<![a-z]) (?: infinity | inf | nan ) (?![a-z])
      )
    | \*{5,}                           # Fortran's mark for a number too wide for its field.
    """,
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_THOUSANDS = re.compile(r"(?<![\d.])\d{1,3}(?:,\d{3})+(?!\d)")
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")


@dataclass(frozen=True)
class Printed:
    """One number in a port's output. ``line`` counts from 1."""

    text: str
    line: int

    @property
    def value(self) -> float:
        return _value(self.text)

    @property
    def may_be_heading(self) -> bool:
        """Whether it is like the 1 of "Stage 1", or a row of asterisks."""
        return self.text.lstrip("-").isdigit() or self.text.startswith("*")


def _value(text: str) -> float:
    return math.nan if text.startswith("*") else float(text.lower().replace("d", "e"))


def plain_text(output: str) -> str:
    """The output without colours, and with plain line ends and signs."""
    text = _COLOUR.sub("", output).replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("−", "-").replace("∞", "inf")


def readings(output: str, wanted: Sequence[Number]) -> Iterator[list[Printed]]:
    """The numbers in ``output``, once for each meaning that its commas could have.

    A comma may part two numbers, mark the thousands, or be the decimal mark.
    ``wanted`` serves only to find where one number ends and the next begins, if they touch.
    """
    text = plain_text(output)
    without_thousands = _THOUSANDS.sub(lambda found: found[0].replace(",", ""), text)
    for each in dict.fromkeys([text, without_thousands, _DECIMAL_COMMA.sub(".", text)]):
        yield list(islice(_numbers(each, wanted), MOST_NUMBERS))


def _numbers(text: str, wanted: Sequence[Number]) -> Iterator[Printed]:
    cut_before: dict[str, list[str]] = {}
    for line_number, line in enumerate(text.split("\n"), start=1):
        for found in _RUN.finditer(line):
            run = found[0]
            if run.count(".") > 1:
                run = run.removesuffix(".") if _NUMBER.fullmatch(run[:-1]) else run
            if run.isdigit() and line[found.start() - 1 : found.start()].isalpha():
                continue  # Part of a name, such as V1.
            if _NUMBER.fullmatch(run) or not any(map(str.isdigit, run)):
                yield Printed(run, line_number)
                continue
            if run not in cut_before:
                # A port that prints more such runs than there are numbers is wrong in any case.
                guide = wanted if len(cut_before) < len(wanted) else []
                cut_before[run] = _cut(run, guide)
            yield from (Printed(piece, line_number) for piece in cut_before[run])


def _cut(run: str, wanted: Sequence[Number]) -> list[str]:
    """Part numbers that touch, such as the 302.0 and 25.600 of ``302.025.600``."""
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
    """Cut from the front of ``run`` as many of the wanted numbers as it has, in their order."""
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
