"""Read one quantity as it was typed: a number, with or without its unit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from harness.design.quantities.units import conversion, examples, find_conversion, is_percent
from harness.errors import InputError
from harness.files.numbers import plain, read_number

NUMBER_THEN_UNIT = re.compile(
    r"([-+]?[\d.,](?:[\d.,]|[ '’](?=\d{3}(?!\d)))*(?:[eE][-+]?\d+)?)\s*(.*)"
)
_FEET_AND_INCHES = re.compile(
    r"""(\d+) *(?:ft\.?|feet|foot|['’′]) *-? *(\d+(?:\.\d+)?) *(?:in\.?|inch(?:es)?|["”″]|'')""",
    re.IGNORECASE,
)
_PROPORTION = re.compile(r"([\d.,]+) *(?::|to) *([\d.,]+)")
_MAX_BARE_CELSIUS = 35  # In Fahrenheit this is nearly ice, so a bare number up to it is clear.


class Amount(NamedTuple):
    """A quantity converted to the calculator's internal unit for its ``kind``, such as "flow".

    ``system`` says whether the user typed it in "us" or "si" units.
    """

    value: float
    system: str
    kind: str


def split_quantity(text: str) -> tuple[str, str]:
    """Split a text such as "6 ft" into its number and its unit."""
    found = NUMBER_THEN_UNIT.fullmatch(plain(text).strip())
    if found is None and re.match(r"\s*[<>≤≥]=? *[\d.]", text):
        raise InputError(f"{text!r} is only a bound: write the number to use")
    if found is None:
        raise InputError(f"{text!r} is not a number")
    if re.match("[⁰¹²³⁴-⁹₀-₉\u0336]", found[2]):
        raise InputError(f"{text!r} has a raised, lowered or struck figure: write the number alone")
    return found[1], found[2]


def kind_of(unit: str, kinds: Sequence[str]) -> str | None:
    """Return the first of ``kinds``, such as "flow", that ``unit`` measures; or None."""
    return next((kind for kind in kinds if find_conversion(unit, kind)), None)


@dataclass(frozen=True)
class Notation:
    """How to read a column's numbers: their default unit and their decimal mark.

    ``unit`` comes from the header, for cells that have none. With ``needs_unit``, a number without
    a unit is an error. ``marks`` has the decimal marks ("." or ",") that the file seems to use.
    They are ``corroborated`` if several clues show them, ``settled`` if the user gave --decimal,
    and ``guessed`` if a point is assumed only because commas separate the cells.
    """

    unit: str = ""
    marks: frozenset[str] = frozenset()
    settled: bool = False
    corroborated: bool = False
    guessed: bool = False
    needs_unit: bool = False

    def read(self, cell: str | float, kinds: Sequence[str]) -> Amount:
        """Parse ``cell`` as a number and optional unit, of one of ``kinds`` such as "flow"."""
        if not isinstance(cell, str):
            return self._amount(cell, float(cell), "", kinds)
        text = plain(cell).strip()
        if "length" in kinds and (both := _FEET_AND_INCHES.fullmatch(text)):
            return Amount(int(both[1]) + float(both[2]) / 12, "us", "length")
        if "number" in kinds and (proportion := _PROPORTION.fullmatch(text)):
            return self._proportion(text, proportion[1], proportion[2])
        digits, unit = split_quantity(text)
        number = read_number(digits, self._marks_for(unit or self.unit, kinds), self.settled)
        return self._amount(cell, float(number), unit, kinds)

    def _proportion(self, text: str, first: str, second: str) -> Amount:
        ratio, other = (float(read_number(each, self.marks)) for each in (first, second))
        if other == 1:
            return Amount(ratio, "si", "number")
        if not ratio or not other:
            raise InputError(f"{text} may divide by zero: give the ratio as one number")
        raise InputError(
            f"{text} could be a ratio of {ratio / other:.3g} or of {other / ratio:.3g}: write one "
            f"number, the recirculated flow over the plant's. Two stages are {first},{second}"
        )

    def _marks_for(self, unit: str, kinds: Sequence[str]) -> frozenset[str]:
        """Return the decimal marks ("." or ",") to allow in a number whose unit is ``unit``.

        Allowing both makes 1,500 ambiguous. Unless the user or several clues confirm the file's
        marks, a point is allowed as well if the file has shown any mark, or if the unit is a small
        US one. In 20,000 gpd or 1,200 lb/d the comma must mark thousands: no filter is as small as
        20 gpd or 1.2 lb/d.
        """
        kind = kind_of(unit, kinds)
        if kind is None or self.settled or self.corroborated:
            return self.marks
        change = conversion(unit, kind)
        is_small_unit = change.system == "us" and (change.scale < 0.05 or kind == "load")
        return self.marks | {"."} if is_small_unit or self.marks else self.marks

    def _amount(self, cell: str | float, number: float, own: str, kinds: Sequence[str]) -> Amount:
        unit = own or self.unit
        if not own and is_percent(unit) and 0 < number < 1:
            raise InputError(
                f"{cell} could be a fraction or a percentage: write {100 * number:g} or {cell}%"
            )
        if not unit and self.needs_unit:
            raise InputError(f"it has no unit, and we do not guess one: add {examples(kinds[-1])}")
        kind = kind_of(unit, kinds)
        if kind is None and len(kinds) > 1:
            choices = ", or ".join(map(examples, kinds))
            raise InputError(f"{unit!r} is not a unit that this input can have: use {choices}")
        kind = kind or kinds[0]
        if not unit and kind == "temperature" and number > _MAX_BARE_CELSIUS:
            raise InputError(f"{cell} could be Celsius or Fahrenheit: add C or F")
        if not unit and kind == "fraction" and number > 1:
            raise InputError(f"{cell} is too large for a fraction: for a percentage, write {cell}%")
        change = conversion(unit, kind)
        return Amount(float(change.apply(number)), change.system, kind)
