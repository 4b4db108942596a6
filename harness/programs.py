"""Describe the inputs and outputs of Baker's five programs, by parsing their Fortran source."""

import importlib
from dataclasses import dataclass
from functools import cache
from types import ModuleType

import golden
from harness.errors import InputError, fault_in_port
from legacy_fortran import source
from legacy_fortran.source import SourceError, SourceStatement
from pyport.machine import Format
from pyport.machine.format import Field

NUMERALS = {1: "I", 2: "II", 3: "III", 4: "IV", 5: "V"}
FORMULA_TITLES = {"nrc": "NRC", "eckenfelder": "Eckenfelder", "galler-gotaas": "Galler-Gotaas"}
SEARCH_FORMULAS = {3: "eckenfelder", 4: "nrc", 5: "galler-gotaas"}


@dataclass(frozen=True)
class Variable:
    meaning: str
    unit: str


@dataclass(frozen=True)
class Transfer:
    """A Fortran READ or WRITE statement: its line, its FORMAT, and each variable's field."""

    line: int
    label: int
    layout: Format
    fields: dict[str, Field]

    @property
    def width(self) -> int:
        """The total width of the statement's fields, in columns."""
        return sum(field.width for field in self.fields.values())


@dataclass(frozen=True, eq=False)
class Program:
    number: int
    cards: tuple[Transfer, ...]  # One data set.
    writes: dict[int, Transfer]  # By FORMAT label, in the order of the source.
    variables: dict[str, Variable]
    array_size: int | None

    @property
    def name(self) -> str:
        return f"Program {NUMERALS[self.number]}"

    @property
    def port(self) -> ModuleType:
        """The module of this program's Python port. Raises ``SourceError`` if it is broken."""
        file = f"pyport/program{self.number}.py"
        try:
            module = importlib.import_module(f"pyport.program{self.number}")
        except Exception as error:
            raise SourceError(fault_in_port(error) or f"{file}: {error}") from error
        for name in ("run", *(f"FORMAT_{label}" for label in self.writes)):
            if not hasattr(module, name):
                raise SourceError(f"{file} does not define {name}")
        return module

    @property
    def inputs(self) -> dict[str, Field]:
        return {name: field for card in self.cards for name, field in card.fields.items()}

    @property
    def counts(self) -> list[str]:
        """The names of the integer inputs, which set how often each loop runs, outermost first."""
        return [name for name, field in self.inputs.items() if field.decimals is None]


def get_program(which: int | str) -> Program:
    """Look up a program by its number, 1 to 5 or I to V. Raises InputError for any other."""
    name = str(which).strip().upper()
    for number, numeral in NUMERALS.items():
        if name in (str(number), numeral):
            return _load(number)
    raise InputError(f"there is no Program {which}: give 1 to 5, or I to V")


def all_programs() -> list[Program]:
    return [_load(number) for number in NUMERALS]


def program_of(deck_name: str) -> Program:
    """Find the program that reads a sample input deck, from a name like "program5-table3"."""
    return get_program(deck_name.removeprefix("program")[0])


@cache
def _load(number: int) -> Program:
    statements = source.read_program(number)
    formats = {each.label: each for each in statements if each.keyword == "FORMAT"}

    def transfers(keyword: str) -> list[Transfer]:
        chosen = (each for each in statements if each.keyword == keyword)
        return [_transfer(number, each, formats[each.transfer[0]]) for each in chosen]

    glossary = golden.load("variables")
    meanings = glossary["all"] | glossary[f"program{number}"]
    sizes = source.variables(statements)
    return Program(
        number,
        cards=tuple(transfers("READ")),
        writes={each.label: each for each in transfers("WRITE")},
        variables={name: Variable(*meanings.get(name, ("", ""))) for name in sizes},
        array_size=min(filter(None, sizes.values()), default=None),
    )


def _transfer(number: int, statement: SourceStatement, its_format: SourceStatement) -> Transfer:
    label, items = statement.transfer
    try:
        layout = Format(its_format.text.removeprefix("FORMAT (").removesuffix(")"))
    except ValueError as error:
        place = f"{source.source_name(number)}, line {its_format.line}"
        raise SourceError(f"{place}: {error}") from error
    if len(items) != len(layout.fields):
        raise SourceError(
            f"{source.source_name(number)}, line {statement.line}: it lists {len(items)} "
            f"variables, but FORMAT {label} has {len(layout.fields)} fields"
        )
    names = (item.partition("(")[0] for item in items)
    return Transfer(statement.line, label, layout, dict(zip(names, layout, strict=True)))
