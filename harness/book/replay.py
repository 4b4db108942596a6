"""Convert the trace of a run into the steps that a web page replays, one statement at a time."""

from collections.abc import Mapping
from typing import NamedTuple

from harness.audit.statement import Statement, Tree
from harness.audit.tracing import Trace
from harness.book.si import in_si
from harness.layout import counted
from harness.programs import Program
from pyport.machine.word import Word


class Step(NamedTuple):
    """One executed Fortran statement, for a page to replay. stepper.js relies on field order."""

    statement: int  # Its place in the program.
    changes: dict[str, str]  # The variables that it set.
    lines_printed: int
    cards_read: int
    remark: str  # What happened, in words.


def replay(program: Program, traced: Trace) -> list[Step]:
    steps, lines_printed, cards_read = [], 0, 0
    held: dict[str, float] = {}
    for step in traced.steps:
        statement, changes = traced.pairs[step.statement].fortran, {}
        if statement.kind == "WRITE":
            lines_printed += len(program.writes[statement.tree[1]].layout.lines)
        else:
            names = [_name(item, held) for item in statement.items]
            changes = dict(zip(names, step.values["7040"].values(), strict=True))
        if statement.kind == "READ":
            cards_read += 1
        held.update(changes)
        shown = {name: _shown(value) for name, value in changes.items()}
        remark = _remark(program, statement, held, cards_read)
        steps.append(Step(step.statement, shown, lines_printed, cards_read, remark))
    ending = f"{steps[-1].remark} The next READ finds no card, and so the job ends."
    return [*steps[:-1], steps[-1]._replace(remark=ending)]


def _shown(value: float) -> str:
    return f"{value:.8g}"  # A word holds about eight digits.


def _name(item: Tree, held: Mapping[str, float]) -> str:
    """Name a variable or array element, such as ``P2(1)``, given the variables' values ``held``."""
    if item[0] == "element":
        return f"{item[1]}({_value(item[2], held):.0f})"
    return str(item[1])


def _value(tree: Tree, held: Mapping[str, float]) -> float:
    """Evaluate a Fortran subscript, loop bound or IF test, from the variables' values ``held``."""
    if tree[0] == "integer":
        return int(tree[1])
    if tree[0] == "-":
        return Word.nearest(_value(tree[1], held)) - Word.nearest(_value(tree[2], held))
    return held[_name(tree, held)]


def _remark(
    program: Program, statement: Statement, held: Mapping[str, float], cards_read: int
) -> str:
    match statement.tree:
        case ("=", target, _):
            name, unit = _name(target, held), program.variables[target[1]].unit
            quantity = f"{_shown(held[name])} ({unit})" if unit else _shown(held[name])
            metric = in_si(held[name], unit)
            return f"{name} is now {quantity}{', or ' if metric else ''}{metric}."
        case ("IF", test):
            return _branch_taken(statement, _value(test, held))
        case ("DO", counter, _, last):
            count = _value(last, held)
            return f"Pass {_value(counter, held)} of the loop begins. Its count is {count}."
        case ("READ", label, *_):
            return f"Reads card {cards_read}, cut into fields as FORMAT {label} says."
        case ("WRITE", label, *_):
            lines = counted(len(program.writes[label].layout.lines), "line")
            return f"Prints {lines}, laid out as FORMAT {label} says."
    if statement.kind == "GO TO":
        return f"Jumps to the statement labelled {statement.text.split()[-1]}."
    return "Does nothing: it is only a place to jump to."


def _branch_taken(statement: Statement, value: float) -> str:
    way = 0 if value < 0 else 1 if value == 0 else 2
    sign, place = ("negative", "zero", "positive")[way], ("first", "second", "third")[way]
    label = statement.text.rpartition(")")[2].split(",")[way].strip()
    return f"{_shown(value)} is {sign}, so the IF takes its {place} label and goes to {label}."
