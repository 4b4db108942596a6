"""Lay out the Fortran beside the Python port, a row for each statement, with our notes."""

import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache

from markupsafe import Markup

import golden
from harness.audit.pairing import Pair, pair, port_text
from harness.audit.statement import Statement, variables_in
from harness.book.content import notes
from harness.book.equations import equation
from harness.programs import NUMERALS, Program
from legacy_fortran import source


@dataclass(frozen=True)
class Note:
    kind: str  # idiom, repair or fault
    title: str
    text: str


@dataclass(frozen=True)
class Row:
    """A line of Fortran beside its Python. ``statement`` is its index; None if not executable."""

    line: int
    fortran: Markup
    python: Markup
    statement: int | None = None
    is_if: bool = False
    blanked: Markup | None = None
    variables: list[str] = field(default_factory=list)
    equation: Markup | None = None
    citation: str | None = None
    notes: list[Note] = field(default_factory=list)


def _marked(text: str, program: Program) -> Markup:
    """Mark up a line of code, so that each variable shows its meaning in a tooltip."""
    code, hash_sign, comment = text.partition("  # ")
    marked = Markup()
    for piece in re.split(r"((?<![\w.])[A-Za-z]\w*)", code):
        if variable := program.variables.get(piece.upper().rstrip("_")):
            meaning = f"{variable.meaning} ({variable.unit})" if variable.unit else variable.meaning
            marked += Markup('<abbr title="{}">{}</abbr>').format(meaning, piece)
        else:
            marked += piece
    return marked + (Markup("<i>{}</i>").format(hash_sign + comment) if comment else "")


def _blanked(statement: Statement, program: Program) -> Markup:
    """Wrap in ``<var>`` each variable that a statement reads, so the page can show its value."""
    text = statement.text
    # What a READ names, or what stands to the left of an =, gets a value and has none to put in.
    start = len(text) if statement.kind == "READ" else text.find("=") + 1
    marked = Markup.escape(text[:start])
    names = "|".join(program.variables)
    for piece in re.split(rf"((?<![\w.])(?:{names})\b(?:\([A-Z\d]+\))?)", text[start:]):
        is_variable = piece.partition("(")[0] in program.variables
        marked += Markup("<var>{}</var>").format(piece) if is_variable else piece
    return marked


def _about(program: Program, grounds: str) -> str:
    """Drop the sentences about other programs from ``grounds``, our reasons for a source repair."""
    sentences = re.split(r"(?<=\.) (?=[A-Z])", grounds)
    elsewhere = re.compile(rf"In Program (?!{NUMERALS[program.number]}\b)")
    return " ".join(each for each in sentences if not elsewhere.match(each))


def _idiom_notes(text: str, told: set[str]) -> Iterator[Note]:
    """Yield a note on each FORTRAN IV idiom in statement ``text``, unless already in ``told``."""
    for idiom in notes()["idiom"]:
        found = re.search(idiom["pattern"], text)
        if found and idiom["title"] not in told:
            told.add(idiom["title"])
            yield Note("idiom", idiom["title"], idiom["text"].format(**found.groupdict()))


def _ledger_notes(program: Program, text: str, told: set[str]) -> Iterator[Note]:
    """Make a note for each of our repairs to the scan, and each 1967 bug, in statement ``text``.

    The set ``told`` records the repairs already explained, so that each is explained only once.
    A repair that belongs to no particular statement is noted at the program's first statement.
    """
    for repair in golden.load("ledger/repairs")["repair"]:
        if program.number not in repair["programs"] or repair["restored"] not in text:
            continue
        title = "Repair" if repair["certain"] else "Repair, not certain"
        if repair["scan"] not in told:
            told.add(repair["scan"])
            grounds = _about(program, repair["grounds"])
            yield Note("repair", title, f"In the scan: {repair['scan']}. {grounds}")
        elif repair["restored"]:
            yield Note("repair", title, f"Here too the scan has {repair['scan']}")
    for fault in golden.load("ledger/faults")["fault"]:
        if program.number in fault["programs"] and text.startswith(fault["statement"]):
            yield Note("fault", "1967 fault", f"{fault['symptom']} {fault['cause']}")


def _citations(program: Program) -> dict[str, str]:
    cited = notes()["equations"] | notes()["equations_in"].get(str(program.number), {})
    return {name: text for names, text in cited.items() for name in names.split()}


def _lines(text: str, statement: Statement) -> str:
    return "\n".join(text.splitlines()[statement.line - 1 : statement.last_line])


@cache
def source_rows(program: Program) -> list[Row]:
    fortran, python = source.source_text(program.number), port_text(program)
    pairing = pair(program.number)
    rows = [
        Row(number, Markup("<i>{}</i>").format(line), Markup())
        for number, line in enumerate(fortran.splitlines(), start=1)
        if line.startswith("C")
    ]
    places: dict[int, int] = {each.fortran.line: at for at, each in enumerate(pairing.pairs)}
    citations = _citations(program)
    told: set[str] = set()  # The idioms and the repairs that an earlier row has explained.

    def row(both: Pair) -> Row:
        statement = both.fortran
        cards, code = _lines(fortran, statement), _lines(python, both.python)
        # Leave out the two levels that every statement has: the function and its endless loop.
        code = re.sub(r"(?m)^ {8}", "", code) if statement.line in places else textwrap.dedent(code)
        is_format, assigns = statement.kind == "FORMAT", statement.kind == "="
        used = {*statement.names, *variables_in(statement.tree)}
        return Row(
            statement.line,
            Markup.escape(cards) if is_format else _marked(cards, program),
            Markup.escape(code) if is_format else _marked(code, program),
            statement=places.get(statement.line),
            is_if=statement.kind == "IF",
            blanked=_blanked(statement, program),
            variables=[
                it for it in dict.fromkeys(re.findall(r"\w+", statement.text)) if it in used
            ],
            equation=equation(statement.tree) if assigns else None,
            citation=citations.get(statement.names[0]) if assigns and len(used) > 1 else None,
            notes=[
                *_idiom_notes(statement.text, told),
                *_ledger_notes(program, statement.text, told),
            ],
        )

    rows += map(row, sorted(pairing.pairs + pairing.declarations, key=lambda it: it.fortran.line))
    return sorted(rows, key=lambda each: each.line)
