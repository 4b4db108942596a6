"""Check our 7040 arithmetic against the results of single operations saved from an IBM 7094."""

import csv
import operator
from collections.abc import Callable, Iterator
from typing import Any

import golden
from pyport.machine.format import Field
from pyport.machine.printer import period_field
from pyport.machine.word import Word

# What was done, what the 7094 gave, and what we give.
Trial = tuple[str, str, str]

_OPERATIONS: dict[str, Callable[[Word, Word], Any]] = {
    "X+Y": operator.add,
    "X-Y": operator.sub,
    "X*Y": operator.mul,
    "X/Y": operator.truediv,
    "X**Y": operator.pow,
    "X**2": lambda x, _: x**2,
    "X**8": lambda x, _: x**8,
    "SQRT(X)": lambda x, _: x.sqrt(),
    "ALOG(X)": lambda x, _: x.alog(),
    "EXP(X)": lambda x, _: x.exp(),
}
_IN_ARITHMETIC_CSV = "add", "sub", "mul", "div", "pow", "pow2", "pow8", "sqrt", "alog", "exp"
_SHORT_NAMES = dict(zip(_IN_ARITHMETIC_CSV, _OPERATIONS, strict=True))


def _operation(name: str, x: str, y: str, recorded: str) -> Trial:
    result = _OPERATIONS[name](Word.from_octal(x), Word.from_octal(y or "0"))
    return name, recorded, result.octal


def _arithmetic(row: dict[str, str]) -> Iterator[Trial]:
    yield _operation(_SHORT_NAMES[row["op"]], row["a_octal"], row["b_octal"], row["result_octal"])


def _extremes(row: dict[str, str]) -> Iterator[Trial]:
    yield _operation(row["operation"], row["x"], row["y"], row["result"])


def _functions(row: dict[str, str]) -> Iterator[Trial]:
    yield _operation("ALOG(X)", row["x"], "", row["alog_x"])
    yield _operation("EXP(X)", row["y"], "", row["exp_y"])
    yield _operation("X**Y", row["x"], row["y"], row["x_to_y"])
    yield _operation("SQRT(X)", row["x"], "", row["sqrt_x"])


def _conversions(row: dict[str, str]) -> Iterator[Trial]:
    ours = Word.nearest(float(row["decimal"])).octal
    yield "the constant", row["constant_octal"], ours
    yield "the input", row["input_octal"], ours


def _f_output(row: dict[str, str]) -> Iterator[Trial]:
    for decimals in range(5):
        field = Field(0, 14, decimals)
        ours = period_field(Word.from_octal(row["octal"]), field).strip()
        yield str(field), row[str(field)], ours


_RECORDINGS = {
    "arithmetic.csv": _arithmetic,
    "functions.csv": _functions,
    "extremes.csv": _extremes,
    "conversion.csv": _conversions,
    "f-output.csv": _f_output,
}


def check_operations(failures: list[str]) -> int:
    """Redo each arithmetic operation saved from a 7094, and count those that match bit for bit."""
    return sum(_check_file(file, failures) for file in _RECORDINGS)


def _check_file(file: str, failures: list[str]) -> int:
    matched = 0
    rows = csv.DictReader(golden.read_text(f"recordings/{file}").splitlines(), restval="")
    for row in rows:
        place = f"golden/recordings/{file}, line {rows.line_num}"
        try:
            trials = list(_RECORDINGS[file](row))
        except (KeyError, ValueError, ArithmeticError):
            failures.append(f"{place} cannot be read")
            continue
        for what, recorded, ours in trials:
            if ours == recorded:
                matched += 1
            else:
                failures.append(f"{place}: {what} gives {ours}, but {recorded} was recorded")
    return matched
