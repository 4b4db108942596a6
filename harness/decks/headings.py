"""A row of names above a deck's values: which column holds which input."""

import re
from dataclasses import dataclass
from functools import lru_cache

from harness.decks.column_names import has_foreign_unit, vocabulary
from harness.decks.lines import split_cells, split_values, without_comment
from harness.errors import InputError
from harness.files.names import ColumnName
from harness.files.numbers import is_number
from harness.layout import series
from harness.programs import Program

_WORD_WITH_UNIT = re.compile(r"[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])*|\S+")
_MOST_WORDS_IN_A_NAME = 5
_MOST_COLUMNS = 100


@dataclass(frozen=True)
class Names:
    """A line, cut into the names of columns. An empty ``separator`` stands for spaces."""

    text: str
    separator: str
    headers: tuple[str, ...]
    readings: tuple[ColumnName, ...]

    @property
    def mostly_known(self) -> bool:
        known = sum(each.understood for each in self.readings)
        return 2 * known > sum(map(bool, self.headers))

    def called(self, place: int) -> str:
        return repr(self.headers[place]) if self.headers[place] else f"column {place + 1}"

    def cells(self, row: str) -> list[str]:
        """The cells of a row under these names."""
        if self.separator and self.separator in row:
            return split_cells(row, self.separator)
        return split_values(without_comment(row))


@dataclass(frozen=True)
class Heading:
    """``columns`` has each input's place among the cells. ``notes`` say where we guessed."""

    names: Names
    columns: dict[str, int]
    notes: tuple[str, ...]

    @property
    def is_in_card_order(self) -> bool:
        """Then the rows below are read as they would be without it."""
        return list(self.columns.values()) == list(range(len(self.names.headers)))


def names_on(program: Program, line: str, units: str = "") -> Names | None:
    """``line`` as a row of names, if it is one. ``units`` is a second row that belongs to it."""
    if not re.match(r'[\s",;|]*[^\W\d_]', line):
        return None
    return _names_on(program, line, units)


@lru_cache(maxsize=64)
def _names_on(program: Program, line: str, units: str) -> Names | None:
    outside_units = re.sub(r'"[^"]*"|\([^)]*\)', "", line)
    separator = next((each for each in ";\t|," if each in outside_units), "")
    headers = split_cells(line, separator) if separator else _WORD_WITH_UNIT.findall(line)
    while headers and not headers[-1]:
        headers.pop()
    if len(headers) > _MOST_COLUMNS:
        return None
    if not separator:
        headers = _joined_into_names(program, headers)
    if any(map(is_number, headers)):
        return None
    if units:
        below = [*split_cells(units, separator or " "), *[""] * len(headers)]
        headers = [_with_unit(*pair) for pair in zip(headers, below, strict=False)]
    names = Names(line, separator, tuple(headers), tuple(map(vocabulary(program).read, headers)))
    enough_for_a_card = len(headers) >= len(program.cards[0].fields)
    named = sum(each.quantity is not None for each in names.readings)
    all_named = named == len(headers) > 1
    return names if names.mostly_known or all_named or (named and enough_for_a_card) else None


def _with_unit(header: str, unit: str) -> str:
    return f"{header} ({unit.strip('()[]')})" if unit.strip("()[]- ") else header


def _joined_into_names(program: Program, words: list[str]) -> list[str]:
    """Between spaces, a name may be one word or several, as in ``Influent BOD``."""
    wanted = {len(program.inputs), *(len(card.fields) for card in program.cards)}
    named = [it.quantity for it in map(vocabulary(program).read, words) if it.understood]
    each_is_a_name = len(named) in wanted and len(set(named)) == len(named)
    if len(words) in wanted or each_is_a_name:
        return words
    names = []
    while words:
        phrases = (" ".join(words[:n]) for n in range(_MOST_WORDS_IN_A_NAME, 1, -1))
        names.append(next((it for it in phrases if vocabulary(program).read(it).understood), ""))
        taken = len(_WORD_WITH_UNIT.findall(names[-1]))
        if not taken:
            names[-1], taken = words[0], 1
        words = words[taken:]
    return names


def match_columns(program: Program, names: Names, row: str) -> Heading:
    """Give each input its column. ``row``, the first below, shows which columns hold words.

    A column is taken by its name; failing that, by part of its name; failing that, by its
    place. Raises ``InputError`` unless they come to a whole card or a whole data set.
    """
    inputs = _inputs_headed(program, names)
    columns: dict[str, int] = {}
    notes = []
    cells = [*names.cells(row), *[""] * len(names.headers)]
    # Sure names first, then names that fit two inputs, and then names with words left over.
    for place, name in sorted(
        enumerate(names.readings), key=lambda it: (not it[1].understood, len(it[1].rivals))
    ):
        header = names.headers[place]
        free = [it for it in (name.quantity, *name.rivals) if it in inputs and it not in columns]
        if name.understood and not free and name.quantity in columns:
            other = names.headers[columns[name.quantity]]
            raise InputError(f"both {other!r} and {header!r} name {name.quantity}")
        if len(free) != 1 or not (name.understood or is_number(cells[place])):
            continue
        _refuse_foreign_unit(program, header, name, free[0])
        columns[free[0]] = place
        if name.leftover:
            notes.append(
                f"column {header!r} was read as {_described(program, free[0])}, "
                f"though we do not know what {name.leftover!r} means"
            )
    spare = [place for place in range(len(names.headers)) if place not in columns.values()]
    words_alone = [] if len(names.headers) == len(inputs) else spare
    in_order = [
        place
        for place in range(len(names.headers))
        if place not in words_alone or is_number(cells[place])
    ]
    if len(in_order) == len(inputs):
        for name_here, place in zip(inputs, in_order, strict=True):
            reading = names.readings[place]
            belies = reading.understood and name_here not in (reading.quantity, *reading.rivals)
            if name_here not in columns and place in spare and not belies:
                if name_here in (reading.quantity, *reading.rivals):
                    _refuse_foreign_unit(program, names.headers[place], reading, name_here)
                columns[name_here] = place
                spare.remove(place)
                notes.append(
                    f"column {names.headers[place]!r} does not name one input, so by its place "
                    f"it was read as {_described(program, name_here)}"
                )
    if missing := [name for name in inputs if name not in columns]:
        unknown = series(map(names.called, spare)) if spare else ""
        raise InputError(
            f"no column is named for {series(_described(program, it) for it in missing)}"
            + (f", and we cannot place {unknown}" if unknown else "")
        )
    if unused := [names.called(it) for it in spare if names.headers[it] or cells[it]]:
        notes.append(f"{program.name} does not read {series(unused, 'or')}")
    return Heading(names, {name: columns[name] for name in inputs}, tuple(notes))


def _inputs_headed(program: Program, names: Names) -> list[str]:
    """The inputs of the one card that the names belong to, or else of a whole data set."""
    known = {each.quantity for each in names.readings if each.understood}
    known = known or {each.quantity for each in names.readings if each.quantity}
    if len(names.headers) < len(program.inputs):
        for card in program.cards:
            if known <= card.fields.keys():
                return list(card.fields)
    return list(program.inputs)


def _refuse_foreign_unit(program: Program, header: str, reading: ColumnName, name: str) -> None:
    """A card holds Baker's units, and a converted value would have to be rounded to fit it."""
    if has_foreign_unit(header, reading):
        raise InputError(
            f"column {header!r} gives {name} in {reading.leftover}, but {program.name} reads it "
            f"in {program.variables[name].unit}; convert the values, and the name with them"
        )


def _described(program: Program, name: str) -> str:
    variable = program.variables[name]
    return f"{name} ({variable.meaning}; {variable.unit})"
