"""Validate a TOML file against a schema, and name the line that is wrong.

A schema, here called a *shape*, is written so:

- a type, such as ``str``, is a value of that type;
- ``[shape]`` is a list of such values;
- ``{"key": shape}`` is a table with that key, which ``"key?"`` makes optional. The key
  ``"*"`` gives the shape of all the others; without it, there are no others;
- a tuple of shapes is any one of them. A value that has none of their types is checked
  against the last;
- a function is a further test, which returns what is wrong, or None.
"""

import tomllib
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NoReturn

from golden import DamagedError

Keys = tuple[str | int, ...]

_KINDS = {str: "text in quotes", int: "a whole number", float: "a number", bool: "true or false"}


@dataclass(frozen=True)
class _Place:
    file: str
    text: str
    keys: Keys = ()

    def within(self, key: str | int) -> "_Place":
        return _Place(self.file, self.text, (*self.keys, key))

    def line(self) -> int:
        """The entry's line. tomllib keeps no positions, so parse ever longer parts of the file."""
        lines = self.text.splitlines(keepends=True)
        for count in range(1, len(lines) + 1):
            with suppress(tomllib.TOMLDecodeError, LookupError):
                found: Any = tomllib.loads("".join(lines[:count]))
                for key in self.keys:
                    found = found[key]
                return count
        return 1

    def refuse(self, problem: str) -> NoReturn:
        names = [key if isinstance(key, str) else f"entry {key + 1}" for key in self.keys]
        subject = ", ".join(names) or "the file"
        raise DamagedError(f"{self.file}, line {self.line()}: {subject} {problem}")


class _Entries(dict[str, Any]):
    """A TOML table whose missing keys raise ``DamagedError``, with the line, not ``KeyError``."""

    place: _Place

    def __missing__(self, key: str) -> NoReturn:
        self.place.refuse(f"lacks {key!r}")


def parse(file: str, text: str, shape: Any) -> dict[str, Any]:
    """The contents of ``text``, which must have ``shape``. ``file`` is its name in a message."""
    try:
        contents = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        last_line = f"at the end, line {len(text.splitlines())}"
        problem = str(error).replace("at end of document", last_line)
        raise DamagedError(f"{file} cannot be read: {problem}") from error
    checked: dict[str, Any] = _checked(contents, shape, _Place(file, text))
    return checked


def _checked(value: Any, shape: Any, place: _Place) -> Any:
    if isinstance(shape, tuple):
        alike = (each for each in shape if isinstance(value, _type_of(each)))
        return _checked(value, next(alike, shape[-1]), place)
    wanted = _type_of(shape)
    if not issubclass(type(value), wanted):
        place.refuse(f"should be {_KINDS.get(wanted, 'a list' if wanted is list else 'a table')}")
    if isinstance(shape, list):
        return [_checked(each, shape[0], place.within(at)) for at, each in enumerate(value)]
    if isinstance(shape, dict):
        return _checked_table(value, shape, place)
    if not isinstance(shape, type) and (problem := shape(value)):
        place.refuse(problem)
    return value


def _type_of(shape: Any) -> type:
    if isinstance(shape, list | dict):
        return type(shape)
    return shape if isinstance(shape, type) else object


def _checked_table(table: dict[str, Any], shape: dict[str, Any], place: _Place) -> _Entries:
    entries = _Entries()
    entries.place = place
    for key, value in table.items():
        inner = next((shape[each] for each in (key, f"{key}?", "*") if each in shape), None)
        if inner is None:
            known = ", ".join(repr(each.removesuffix("?")) for each in shape)
            place.within(key).refuse(f"is not a key that belongs here. The keys are {known}")
        entries[key] = _checked(value, inner, place.within(key))
    for key in shape:
        if not key.endswith(("?", "*")) and key not in table:
            place.refuse(f"lacks {key!r}")
    return entries
