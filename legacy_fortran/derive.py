"""The build step: turn each main program into subroutines that Python can call.

A main program that reaches the end of its cards stops the process. So each
statement is copied into a subroutine whose READs return instead, and whose
variables live in a module. Baker's arithmetic is never touched, and nothing
written here is kept: ``python -S -m legacy_fortran.derive STATE.f90 BODIES.f``.
"""

import re
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from string import Template

from legacy_fortran import source
from legacy_fortran.runner import BAD_CARD, OUT_OF_BOUNDS, VARIANTS, WRITE_FAILED
from legacy_fortran.source import SourceStatement

_END_LABEL, _ERROR_LABEL, _BOUNDS_LABEL, _WRITE_LABEL = 9000, 9001, 9002, 9003
_OUTCOMES = {
    _END_LABEL: 0,
    _ERROR_LABEL: BAD_CARD,
    _BOUNDS_LABEL: OUT_OF_BOUNDS,
    _WRITE_LABEL: WRITE_FAILED,
}


def wrappable_program(number: int) -> list[SourceStatement]:
    """The program's statements, provided that each is of a kind that this module can wrap."""
    found = source.read_program(number)
    for each in found:
        if each.keyword == "?" or not each.text.isascii():
            raise source.SourceError(
                f"{source.source_name(number)}, line {each.line}: {each.text!r} is not a kind of "
                "statement that Baker used, and only those can be wrapped for Python"
            )
    return found


def _fixed_form(text: str, label: int | None = None) -> Iterator[str]:
    """The lines of one statement, with continuation lines where it is long."""
    width = source.STATEMENT_WIDTH
    for start in range(0, len(text), width):
        margin = "     1" if start else f"{label or '':<6}"
        yield margin + text[start : start + width]


def _loop_ends(program: list[SourceStatement]) -> set[int]:
    return {int(each.text.split()[1]) for each in program if each.keyword == "DO"}


def _logged_names(statement: SourceStatement) -> list[str]:
    """The variables that a statement sets or prints."""
    if statement.keyword in ("READ", "WRITE"):
        return statement.transfer[1]
    if statement.keyword in ("=", "DO"):
        return [statement.text.partition("=")[0].split()[-1]]
    return []


def _adapt(statement: SourceStatement, arrays: dict[str, int], traced: bool) -> list[str]:
    """One of Baker's statements, with its error exits, bounds check and calls to the log."""
    text = statement.text
    if statement.keyword == "READ":
        text = re.sub(r"\(5,(\d+)", rf"(DECK_UNIT,\1,END={_END_LABEL},ERR={_ERROR_LABEL}", text)
    elif statement.keyword == "WRITE":
        text = re.sub(r"\(6,(\d+)", rf"(LISTING_UNIT,\1,ERR={_WRITE_LABEL}", text)
    guards = [
        f"IF ({index}.GT.{arrays[name]}) GO TO {_BOUNDS_LABEL}"
        for name, index in re.findall(r"^(\w+)\((\w+)\)=", text)
    ]
    if not traced and statement.keyword != "WRITE":
        return [*guards, text]
    notes = [
        f"CALL NOTE({statement.line},DBLE({name}))" for name in _logged_names(statement) or ["0"]
    ]
    jumps = statement.keyword in ("IF", "GO TO")
    return [*notes, text] if jumps else [*guards, text, *notes]


def _body(number: int, variant: str, program: list[SourceStatement]) -> Iterator[str]:
    """The lines of the subroutine for one variant of one program."""
    module, traced = f"program{number}", variant == "traced"
    name = f"{module}_{variant}".upper()
    arrays = {each: size for each, size in source.variables(program).items() if size}
    loop_ends = _loop_ends(program)
    for text in (f"SUBROUTINE {name}(OUTCOME)", f"USE {module}", "USE FILES", "INTEGER OUTCOME"):
        yield from _fixed_form(text)
    for statement in program:
        # So that the compiler's messages name Baker's file and line, and not ours.
        yield f'# {statement.line} "{source.source_name(number)}"'
        if statement.keyword == "FORMAT":
            yield from _fixed_form(statement.text, statement.label)
        elif statement.keyword not in ("DIMENSION", "END"):
            first, *rest = _adapt(statement, arrays, traced)
            # A loop's last label moves behind the added statements, to keep them in the loop.
            ends_loop = statement.label in loop_ends
            yield from _fixed_form(first, None if ends_loop else statement.label)
            for text in rest:
                yield from _fixed_form(text)
            if ends_loop:
                yield from _fixed_form("CONTINUE", statement.label)
    for label, outcome in _OUTCOMES.items():
        yield from _fixed_form(f"OUTCOME={outcome}", label)
        yield from _fixed_form("RETURN")
    yield from _fixed_form("END")


def _bare_search(program: list[SourceStatement]) -> Iterator[str]:
    """Program V for the benchmark: arrays in place of its input and output."""
    yield from _fixed_form("SUBROUTINE BARE_SEARCH_BODY(NCASES,CASES,OPTIMA)")
    yield from _fixed_form("DIMENSION CASES(13,NCASES),OPTIMA(3,NCASES)")
    yield from _fixed_form("NCASE=0")
    fields = 0
    for statement in program:
        texts = [statement.text]
        if statement.keyword == "READ":
            texts = [] if fields else ["IF (NCASE.EQ.NCASES) RETURN", "NCASE=NCASE+1"]
            for name in statement.transfer[1]:
                fields += 1
                texts.append(f"{name}=CASES({fields},NCASE)")
        elif statement.keyword == "WRITE":
            kept = enumerate(("AP2", "V1", "V2"), start=1)
            printed = statement.transfer[1]
            texts = [f"OPTIMA({row},NCASE)={name}" for row, name in kept if name in printed]
        elif statement.keyword == "FORMAT":
            continue
        for place, text in enumerate(texts):
            yield from _fixed_form(text, None if place else statement.label)


def _state_module(template: Template, module: str, program: list[SourceStatement]) -> str:
    """The Fortran module that holds a program's variables, and calls its variants."""
    found = source.variables(program)
    return template.substitute(
        module=module,
        declarations="\n".join(
            f"  {'integer' if source.is_integer(name) else 'real'} :: {name.lower()}"
            + (f"({size})" if size else "")
            for name, size in found.items()
        ),
        zeroing="\n".join(f"    {name.lower()} = 0" for name in found),
        values=", &\n".join(f"      {name.lower()}" for name in found),
        calls="\n".join(
            f"    if (variant == {number}) call {module}_{variant}(outcome)"
            for number, variant in enumerate(VARIANTS)
        ),
    )


def derive() -> tuple[str, str]:
    """The modules that f90wrap wraps, and the fixed-form subroutines behind them."""
    template = Template(Path(__file__).with_name("state.f90.in").read_text(encoding="ascii"))
    states, bodies = [], list[str]()
    for number in source.PROGRAMS:
        program = wrappable_program(number)
        states.append(_state_module(template, f"program{number}", program))
        for variant in VARIANTS:
            bodies += _body(
                number, variant, _as_listed(program) if variant == "as_listed" else program
            )
    bodies += _bare_search(wrappable_program(5))
    return "\n".join(states), "\n".join(bodies) + "\n"


def _as_listed(program: list[SourceStatement]) -> list[SourceStatement]:
    """The program with Program II's second-stage exponent as the thesis lists it."""
    exponents = source.RESTORED_EXPONENT, source.LISTED_EXPONENT
    return [replace(each, text=each.text.replace(*exponents)) for each in program]


if __name__ == "__main__":
    try:
        for path, derived in zip(sys.argv[1:], derive(), strict=True):
            Path(path).write_text(derived, encoding="ascii")
    except source.SourceError as error:
        sys.exit(str(error))
