"""Read the arguments of the public functions: texts, numbers and Pint quantities."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, Protocol

import numpy as np

from harness.design.quantities.inputs import (
    INPUTS,
    Reading,
    checked,
    read_choice,
    read_input,
    split_k_units,
)
from harness.design.quantities.notation import Amount, Notation
from harness.errors import InputError


class PintQuantity(Protocol):
    """A quantity from any Pint registry."""

    def m_as(self, units: Any) -> Any: ...


Value = str | float | PintQuantity
StageValues = Value | Sequence[Value]  # One for all stages, or one for each.
Constant = Value | Mapping[str, Value] | Sequence[str]  # For one formula, or by formula.

# For each kind, a unit that both Pint and we can read.
_PINT_UNITS = {
    "flow": "m**3/day",
    "length": "foot",
    "area": "foot**2",
    "volume": "foot**3",
    "concentration": "milligram/liter",
    "temperature": "degC",
    "load": "pound/day",
    "hydraulic loading": "m/day",
    "organic loading": "kg/m**3/day",
    "fraction": "dimensionless",
    "number": "dimensionless",
}
_CUSTOMARY = re.compile(r"gallon|foot|inch|yard|acre|mgd|mgad|pound")


class ArgumentError(InputError):
    """An error in one argument. The message begins with its keyword."""

    def __init__(self, name: str, reason: str) -> None:
        super().__init__(name, reason)  # Unpickling calls the class with these again.
        self.name, self.reason = name, reason

    def __str__(self) -> str:
        return f"{self.name.replace('-', '_')}: {self.reason}"


@contextmanager
def naming(name: str) -> Iterator[None]:
    """Re-raise an InputError as an ArgumentError, whose message begins with the argument's name."""
    try:
        yield
    except InputError as error:
        raise ArgumentError(name, str(error)) from error


def read_argument(name: str, value: StageValues) -> Reading:
    """Parse and range-check the numeric keyword argument ``name``, into arrays of length 1."""
    with naming(name):
        if isinstance(value, str):
            reading = _read_text(name, value)
        else:
            parts = value if isinstance(value, Sequence) else [value]
            amounts = [_amount(each, INPUTS[name].kinds) for each in parts]
            reading = checked(name, amounts, _plainly(value) if hasattr(value, "m_as") else value)
    return reading._replace(values=tuple(np.array([each]) for each in reading.values))


def read_arguments(arguments: Mapping[str, Any], names: Sequence[str]) -> dict[str, Reading]:
    """Parse each of the inputs ``names`` that has a value among the keyword ``arguments``."""
    values = {name: arguments.get(name.replace("-", "_")) for name in names}
    return {name: read_argument(name, each) for name, each in values.items() if each is not None}


def read_word(name: str, text: object) -> str:
    """Validate and normalise the text option ``name``, such as split="optimum" or k's units."""
    with naming(name):
        if name != "k-units":
            return read_choice(name, str(text))
        units = ", ".join(map(str, text)) if isinstance(text, tuple) else str(text)
        split_k_units(units)
        return units


def read_words(**arguments: object) -> dict[str, str]:
    """Validate keyword options such as split="optimum". Drop any None; turn "_" in keys to "-"."""
    texts = {name.replace("_", "-"): text for name, text in arguments.items()}
    return {name: read_word(name, text) for name, text in texts.items() if text is not None}


def _read_text(name: str, text: str) -> Reading:
    try:
        return read_input(name, text, Notation())
    except InputError as error:
        if name == "k" and re.match(r"[\d.]+ *[(/a-zA-Z]", text):
            raise InputError(
                "give the number alone, and its units as --k-units, as in 'm, L/s/m2'"
            ) from error
        raise


def _amount(value: Any, kinds: Sequence[str]) -> Amount:
    if hasattr(value, "m_as"):
        return _from_pint(value, kinds)
    if isinstance(value, bool) or not isinstance(value, str | int | float | np.number):
        raise InputError(f"{value!r} is not a number, a text or a Pint quantity")
    return Notation().read(value if isinstance(value, str) else float(value), kinds)


def _plainly(quantity: Any) -> str:
    """Format a Pint quantity in Pint's default style, whatever style its registry is set to."""
    return f"{quantity.magnitude} {quantity.units:D}"


def _from_pint(quantity: Any, kinds: Sequence[str]) -> Amount:
    typed, units = _plainly(quantity), f"{quantity.units:D}"
    if np.ndim(quantity.magnitude):
        raise InputError(f"{typed} holds several values: for two stages, give a pair of them")
    for kind in kinds:
        if kind == "concentration" and units == "ppm":
            return Amount(float(quantity.magnitude), "si", kind)
        if quantity.is_compatible_with(_PINT_UNITS[kind]):
            magnitude = float(quantity.m_as(_PINT_UNITS[kind]))
            amount = Notation(_PINT_UNITS[kind]).read(magnitude, [kind])
            return amount._replace(system="us" if _CUSTOMARY.search(units) else "si")
    raise InputError(f"{typed} is not a {' or a '.join(kinds)}")
