"""Work out what a workbook's cell shows under its number format (ECMA-376, part 1, 18.8.31)."""

import re
from functools import lru_cache
from typing import Any, NamedTuple

from harness.design.quantities.notation import kind_of
from harness.design.quantities.units import ALL_KINDS
from harness.design.spreadsheets.cells import Formatted, is_bare_number, says_none

_TOKEN = r'"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general|e[+-])|(?<=[0#?])/\d+|[^;]'
_LITERAL = re.compile(r'"(.*)"|\\(.)|\[\$([^-\]]*).*|([^0#?@.,])', re.DOTALL)
_CONDITION = re.compile(r"\[([<>=]+) *(-?\d*\.?\d+)\]")
_BOUND = re.compile(r"[<>≤≥]")
_SIGNS = {1: [""], 2: ["[>=0]", ""], 3: ["[>0]", "[<0]", ""]}  # Each section's implied condition.


class _Section(NamedTuple):
    """One section of a number format, between semicolons: its literal text and scale factor."""

    code: str
    before: str
    among: str
    after: str
    scale: float
    has_digits: bool


def as_shown(value: Any, number_format: str) -> Any:
    """Apply an Excel number format. Return ``value`` if it only rounds, else ``Formatted`` text.

    >>> as_shown(1_500_000, '0.0,," MGD"'), as_shown(2, '[<=2]"<"0;0'), as_shown(1.46, "0.0")
    ('1.5 MGD', '<2', 1.46)
    """
    sections = _sections(number_format)
    if isinstance(value, str) and "@" in sections[-1].code:
        return sections[-1].before + value + sections[-1].after
    if isinstance(value, str) and len(sections) == 4 and is_bare_number(value):
        return _formatted(value, value, number_format, shown="")  # Its text section has no @.
    section = _section_for(value, sections) if type(value) in (int, float) else None
    if section is None:
        return value
    _, before, among, after, scale, has_digits = section
    number = value * scale
    if value < 0 and _BOUND.search(before):
        number = -number  # Laboratories store "under 2" as -2.
    elif value < 0:
        before, after = before.strip("(- "), after.strip(")- ")
    words, digits = (before + after).strip(), f"{number:.15g}" if has_digits else ""
    is_plain = has_digits and scale == 1 and not words and not among
    if is_plain or (value == 0 and says_none(words)):
        return value
    shown = (before + digits + after).strip()
    if multiple := re.match({1e-3: r"[kK]\b", 1e-6: r"M\b"}.get(scale, "(?!)"), words):
        digits, words = f"{value:.15g}", words[multiple.end() :].strip()  # 4.5k is 4500.
    is_unit = bool(words and has_digits and kind_of(words, ALL_KINDS))
    changes_number = words and (not has_digits or re.search(r"[<>≤≥]|(?<![A-Za-z])\d|^-", words))
    text = f"{digits} {words}" if is_unit else shown if changes_number else digits
    cell = _formatted(text or f"{value:.15g}", value, number_format, "" if among else shown)
    cell.is_doubtful = not is_unit and not re.search("[<>≤≥:]", words)
    return cell


def _formatted(text: str, value: Any, number_format: str, shown: str) -> Formatted:
    cell = Formatted(text)
    cell.stored, cell.number_format, cell.shown = value, number_format, shown
    return cell


def _section_for(value: float, sections: list[_Section]) -> _Section | None:
    for_numbers = [each for each in sections[:3] if "@" not in each.code]
    for section, sign in zip(for_numbers, _SIGNS.get(len(for_numbers), ()), strict=True):
        test = _CONDITION.search(section.code + sign)
        limit = float(test[2]) if test else value
        if not test or ("<" if value < limit else ">" if value > limit else "=") in test[1]:
            return section
    return None


@lru_cache(maxsize=256)
def _sections(number_format: str) -> list[_Section]:
    sections: list[list[str]] = [[]]
    for token in re.findall(f"{_TOKEN}|;", number_format):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return [_section(each) for each in sections]


def _section(tokens: list[str]) -> _Section:
    # One character for each token, so that quoted and escaped ones count as no code.
    codes = "".join(
        "0" if it.lower() == "general" else it if len(it) == 1 else "_" for it in tokens
    )
    texts = ["".join(m.groups("")) if (m := _LITERAL.fullmatch(it)) else "" for it in tokens]
    digits = re.search(r"[0#?@](?:.*[0#?@])?", codes)
    start, end = digits.span() if digits else (0, 0)
    # Each comma that follows the digits divides by 1000, and each % multiplies by 100.
    thousands = len("".join(re.findall(r"(?<=[0#?.]),+(?![0#?,])", codes)))
    scale = 100.0 ** codes.count("%") / 1000**thousands
    among = re.sub(r"[\s,'’/]", "", "".join(texts[start:end]))  # Less groups' marks and fractions.
    code = "".join(it for it in tokens if it == "@" or it.startswith("["))
    return _Section(code, "".join(texts[:start]), among, "".join(texts[end:]), scale, bool(digits))
