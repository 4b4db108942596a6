"""Match the columns under a deck's header row to the program's inputs."""

from dataclasses import dataclass

from harness.decks.column_names import has_foreign_unit
from harness.decks.name_rows import NameRow
from harness.errors import InputError
from harness.files.names import words
from harness.files.numbers import is_number
from harness.layout import series
from harness.programs import Program


@dataclass(frozen=True)
class Heading:
    """A deck's header row, with each input's column index, and notes on any guessed matches."""

    names: NameRow
    columns: dict[str, int]
    notes: tuple[str, ...]

    @property
    def is_in_card_order(self) -> bool:
        """Whether the columns are already in the order that the program reads its inputs."""
        return list(self.columns.values()) == list(range(len(self.names.headers)))

    def is_filled_by(self, row: str) -> bool:
        """Tell whether the data ``row`` has a number in every column that holds a program input."""
        cells = self.names.cells(row)
        return all(at < len(cells) and is_number(cells[at]) for at in self.columns.values())


def match_columns(program: Program, names: NameRow, row: str) -> Heading:
    """Match each program input to a column, by name, by part of a name, or else by position.

    ``row``, the first under the header, shows which columns hold text. Raises ``InputError``
    unless the columns cover all the inputs of one card, or of the whole program.
    """
    matcher = _Matcher(program, names, row)
    matcher.take_by_name()
    matcher.take_by_place()
    return matcher.heading()


class _Matcher:
    def __init__(self, program: Program, names: NameRow, row: str) -> None:
        self._program, self._names = program, names
        self._cells = [*names.cells(row), *[""] * len(names.headers)]
        self._inputs = _inputs_headed(program, names)
        self._columns: dict[str, int] = {}
        self._notes: list[str] = []

    @property
    def _spare(self) -> list[int]:
        return [it for it in range(len(self._names.headers)) if it not in self._columns.values()]

    def _is_bakers_own(self, place: int) -> bool:
        reading = self._names.readings[place]
        own = words(reading.quantity or "")
        return reading.understood and words(self._names.headers[place])[: len(own)] == own

    def take_by_name(self) -> None:
        """Match columns to program inputs by header: Fortran names first, then everyday ones."""

        def doubt(place: int) -> tuple[bool, bool, int]:
            reading = self._names.readings[place]
            return not self._is_bakers_own(place), not reading.understood, len(reading.rivals)

        for place in sorted(self._spare, key=doubt):
            reading = self._names.readings[place]
            fits = (it for it in (reading.quantity, *reading.rivals) if it in self._inputs)
            free = [it for it in fits if it and it not in self._columns]
            if self._is_bakers_own(place) and not free:
                raise InputError(f"{self._names.called(place)} names {reading.quantity} again")
            if len(free) == 1 and (reading.understood or is_number(self._cells[place])):
                self._take(free[0], place)
                if reading.leftover:
                    self._notes.append(
                        f"{self._names.called(place)} was read as {self._described(free[0])}, "
                        f"though we do not know what {reading.leftover!r} means"
                    )

    def take_by_place(self) -> None:
        """Assign unrecognised columns to inputs by position, skipping any surplus text columns."""
        places = list(range(len(self._names.headers)))
        if len(places) > len(self._inputs):
            places = [it for it in places if it not in self._spare or is_number(self._cells[it])]
        if len(places) != len(self._inputs):
            return
        for name, place in zip(self._inputs, places, strict=True):
            if name not in self._columns and place in self._spare:
                self._take(name, place)
                self._notes.append(
                    f"{self._names.called(place)} is not a name that we can be sure of, "
                    f"so by its place it was read as {self._described(name)}"
                )

    def _take(self, name: str, place: int) -> None:
        # A card holds Baker's units, and a converted value would have to be rounded to fit.
        reading = self._names.readings[place]
        names_it = name in (reading.quantity, *reading.rivals)
        if names_it and has_foreign_unit(self._names.headers[place], reading):
            raise InputError(
                f"{self._names.called(place)} gives {name} in {reading.leftover}, but "
                f"{self._program.name} reads it in {self._program.variables[name].unit}; "
                "convert the values, and the name with them"
            )
        self._columns[name] = place

    def heading(self) -> Heading:
        names, spare = self._names, self._spare
        if missing := [name for name in self._inputs if name not in self._columns]:
            problem = f"no column is named for {series(map(self._described, missing))}"
            if spare:
                problem += f", and we cannot place {series(map(names.called, spare))}"
            raise InputError(problem)
        notes = list(self._notes)
        if unused := [names.called(it) for it in spare if names.headers[it] or self._cells[it]]:
            notes.append(f"{self._program.name} does not read {series(unused, 'or')}")
        return Heading(names, {name: self._columns[name] for name in self._inputs}, tuple(notes))

    def _described(self, name: str) -> str:
        variable = self._program.variables[name]
        return f"{name} ({variable.meaning}; {variable.unit})"


def _inputs_headed(program: Program, names: NameRow) -> list[str]:
    """List the inputs that a header row must name: all the program's, or those of one card."""
    if len(names.headers) >= len(program.inputs):
        return list(program.inputs)
    named = [each.quantity for each in names.readings]
    best = max(program.cards, key=lambda card: sum(each in card.fields for each in named))
    # More names than this card has, some from the other card: a data set with columns missing.
    from_both = any(each and each not in best.fields for each in named)
    return list(program.inputs if from_both and len(named) > len(best.fields) else best.fields)
