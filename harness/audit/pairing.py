"""Pair each Fortran statement with its Python, from the two sources alone."""

import inspect
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import zip_longest

from harness.audit.fortran_source import read_fortran
from harness.audit.locking import reading_sources
from harness.audit.margins import margin_comments, misquotation
from harness.audit.port_source import python_name, read_port
from harness.audit.renames import renamed_variables, with_names
from harness.audit.side_by_side import side_by_side
from harness.audit.statement import WAYS, Source, Statement
from harness.display import Displayed
from harness.errors import InputError
from harness.layout import paragraph, series
from harness.programs import NUMERALS, Program, get_program
from legacy_fortran import source


@dataclass(frozen=True)
class Pair:
    """A Fortran statement, and the statement of the port that says the same.

    Attributes:
        fortran: The ``Statement`` in Baker's program.
        python: The ``Statement`` in the port.

    Example:
        >>> both = pair("I").pairs[5]
        >>> both.fortran.text, both.python.text
        ('PTP=(BODR-BODE)/BODR', 'ptp = (bodr - bode) / bodr')
    """

    fortran: Statement
    python: Statement


@dataclass(frozen=True)
class Mismatch:
    """A place where the port does not say what the Fortran says.

    Attributes:
        problem: Begins with missing, extra, reordered or altered, and may go on to say how.
        fortran: The ``Statement`` in Baker's program, or None where the port has an extra one.
        python: The ``Statement`` in the port, or None where it is missing.

    Example:
        >>> import inspect
        >>> from pyport import program1
        >>> slipped = inspect.getsource(program1).replace("6.97", "6.79")
        >>> wrong = pair("I", python=slipped).mismatches[0]
        >>> wrong.problem, wrong.fortran.text
        ('altered', 'CE=Q*6.97/((D**.33)*((1.+R)**2))')
    """

    problem: str
    fortran: Statement | None
    python: Statement | None


@dataclass(frozen=True, repr=False)
class Pairing(Displayed):
    """A program set beside its port, as ``pair`` returns it.

    Attributes:
        program: The program's number, 1 to 5.
        pairs: The executable statements that agree, in order.
        declarations: The FORMATs, arrays and starting values that agree.
        mismatches: Everything that does not agree. It is empty for a faithful port.

    Example:
        >>> pairing = pair("IV")
        >>> len(pairing.pairs), len(pairing.declarations), pairing.mismatches
        (40, 13, [])
    """

    program: int
    pairs: list[Pair]
    declarations: list[Pair]
    mismatches: list[Mismatch]

    def __str__(self) -> str:
        problems = (mismatch_text(self.program, each) for each in self.mismatches)
        pairs = "\n".join(side_by_side(each.fortran, each.python) for each in self.pairs)
        return "\n\n".join([self._summary(), *problems, pairs])

    def _summary(self) -> str:
        return (
            f"Program {NUMERALS[self.program]}, statements paired: {len(self.pairs)}, "
            f"mismatches: {len(self.mismatches)}"
        )


def fortran_of(program: Program) -> Source:
    return read_fortran(tuple(source.read_program(program.number)))


def port_text(program: Program) -> str:
    return inspect.getsource(program.port)


def pair(program: int | str, python: str | None = None) -> Pairing:
    """Set each Fortran statement beside its Python, and return the pairs and the mismatches.

    Nothing is run: only the two sources are read. A margin comment that misquotes the
    Fortran is a mismatch too. It may be called from several threads at once.

    Args:
        program: 1 to 5, or "I" to "V".
        python: The source text of a port, written as those in ``pyport`` are.
            By default, that of the port that is imported.

    Raises:
        InputError: There is no such program.
        ValueError: The Fortran cannot be read, or the port does not import.
            The message names the file and the line.
        SyntaxError: ``python`` is not Python.

    Example:
        >>> pair("V").pairs[0].fortran.text
        'READ (5,200) BODR,Q,BODE,R1,R2,P1F,P2F,DP2F'
    """
    with reading_sources:
        chosen = get_program(program)
        text = port_text(chosen) if python is None else python
        fortran, port = fortran_of(chosen), read_port(text)
    renamed = renamed_variables(fortran, port)
    places, mismatches = _align(fortran.statements, port.statements, renamed)
    pairs = []
    for in_fortran, in_port in places.items():
        both = Pair(fortran.statements[in_fortran], port.statements[in_port])
        if problem := _jump_problem(both, places):
            mismatches.append(Mismatch(problem, both.fortran, both.python))
        else:
            pairs.append(both)
    declarations = []
    for key in fortran.declarations | port.declarations:
        left, right = fortran.declarations.get(key), port.declarations.get(key)
        if left and right and with_names(left.tree, renamed) == right.tree:
            declarations.append(Pair(left, right))
        else:
            mismatches.append(_mismatch(left, right))
    for old, new in renamed.items():
        problem = f"altered: the variable {old} is renamed {python_name(new)}"
        setting_it = [each for each in pairs if old in each.fortran.names]
        mismatches += (Mismatch(problem, it.fortran, it.python) for it in setting_it[:1])
    mismatches += _misquoting_comments(text, pairs + declarations)
    return Pairing(chosen.number, pairs, declarations, mismatches)


def sound_pairs(program: Program) -> list[Pair]:
    """Pair each Fortran statement with its Python. Raise ``InputError`` if any do not match."""
    pairing = pair(program.number)
    if pairing.mismatches:
        first = pairing.mismatches[0]
        raise InputError(
            f"{program.name} and its port do not pair at {_place_of(program.number, first)} "
            f"({first.problem}): run `baker1967 audit`"
        )
    return pairing.pairs


def mismatch_text(number: int, mismatch: Mismatch) -> str:
    """Format a mismatch in Program ``number``: what is wrong, where, and both statements."""
    title = f"Program {NUMERALS[number]}, {mismatch.problem}. At {_place_of(number, mismatch)}:"
    return f"{paragraph(title)}\n{side_by_side(mismatch.fortran, mismatch.python)}"


def _place_of(number: int, mismatch: Mismatch) -> str:
    """Name the file and line of each side of a Fortran/Python mismatch in Program ``number``."""
    sides = (
        (source.source_name(number), mismatch.fortran),
        (f"pyport/program{number}.py", mismatch.python),
    )
    # The list of variables that are used before they are set stands on no line of the Fortran.
    return series(f"{file}, line {it.line}" if it.line else file for file, it in sides if it)


def _misquoting_comments(text: str, pairs: list[Pair]) -> Iterator[Mismatch]:
    comments = margin_comments(text)
    for both in pairs:
        for line in range(both.python.line, both.python.last_line + 1):
            if line in comments and (wrong := misquotation(comments[line], both.fortran)):
                yield Mismatch(f"altered: {wrong}", both.fortran, both.python)


def _mismatch(fortran: Statement | None, python: Statement | None) -> Mismatch:
    if fortran and python:
        return Mismatch("altered", fortran, python)
    if python and python.kind == "parameter":
        return Mismatch(f"altered: the parameter machine is renamed {python.tree[1]}", None, python)
    return Mismatch("missing" if fortran else "extra", fortran, python)


def _align(
    fortran: list[Statement], python: list[Statement], renamed: dict[str, str]
) -> tuple[dict[int, int], list[Mismatch]]:
    """Diff Fortran and Python statements. Return a map of matching indices, and the mismatches.

    ``renamed`` maps Fortran variables to the names that the Python uses instead.
    """
    trees = [with_names(it.tree, renamed) for it in fortran]
    matcher = SequenceMatcher(None, trees, [it.tree for it in python], autojunk=False)
    places: dict[int, int] = {}
    gaps = []
    for tag, start, end, python_start, python_end in matcher.get_opcodes():
        if tag == "equal":
            places.update(zip(range(start, end), range(python_start, python_end), strict=True))
        else:
            gaps.append((fortran[start:end], python[python_start:python_end]))
    return places, list(_explain(gaps))


def _explain(gaps: list[tuple[list[Statement], list[Statement]]]) -> Iterator[Mismatch]:
    """Classify a diff's unmatched statements as reordered, missing, extra or altered."""
    for fortran_gap, _ in gaps:
        for statement in list(fortran_gap):
            for _, python_gap in gaps:
                twin = next((it for it in python_gap if it.tree == statement.tree), None)
                if twin:
                    fortran_gap.remove(statement)
                    python_gap.remove(twin)
                    yield Mismatch("reordered", statement, twin)
                    break
    for fortran_gap, python_gap in gaps:
        yield from (_mismatch(*each) for each in zip_longest(fortran_gap, python_gap))


def _jump_problem(both: Pair, places: dict[int, int]) -> str | None:
    # A target that has no partner is reported in its own right.
    wrong = [
        target in places and places[target] != actual
        for target, actual in zip_longest(both.fortran.jumps, both.python.jumps)
    ]
    if not any(wrong):
        return None
    if both.fortran.kind == "IF":
        ways = (way for way, differs in zip(WAYS, wrong, strict=True) if differs)
        return f"altered: it goes elsewhere where the value is {series(ways, 'or')}"
    return f"altered: it {'ends' if both.fortran.kind == 'DO' else 'goes'} elsewhere"
