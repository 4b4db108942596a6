"""Plant small faults in ``pyport.machine``, the port's support library, and count those caught.

The library has no Fortran source to compare with, so only its results can give a fault away. Each
fault is tried in a Python process of its own.
"""

import ast
import os
import random
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

import pyport.machine
from harness.audit.slips import OTHER_OPERATOR, Slip, changed_source
from harness.progress import Progress
from legacy_fortran.source import SourceError

_SECONDS_A_TRIAL = 300  # A sound machine needs a few. One that hangs would never give an OK.
_OTHER_COMPARISON: dict[type, type] = {
    **{ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE, ast.GtE: ast.Gt},
    **{ast.Eq: ast.NotEq, ast.NotEq: ast.Eq, ast.Is: ast.IsNot, ast.IsNot: ast.Is},
}


@dataclass
class MachineMutation:
    """The results of planting faults in the port's support library, to test the audit.

    ``missed`` lists the faults that changed a listing and yet passed the audit.
    """

    planted: int = 0
    caught: int = 0
    changed_no_listing: int = 0
    missed: list[str] = field(default_factory=list)


def machine_slips() -> Iterator[tuple[str, Slip]]:
    """Yield (module name, fault) for each small fault that we can plant in pyport/machine."""
    for path in sorted(Path(pyport.machine.__file__).parent.glob("[a-z]*.py")):
        tree = ast.parse(path.read_text(encoding="utf-8"))
        for node in ast.walk(tree):
            for kind, attribute, value in _changes(node):
                plant = partial(changed_source, tree, node, attribute, value)
                yield path.stem, Slip(kind, getattr(node, "lineno", 1), plant)


def _changes(node: ast.AST) -> Iterator[tuple[str, str, Any]]:
    match node:
        case ast.Constant(value=bool() as truth):
            yield "constant", "value", not truth
        case ast.Constant(value=int() | float() as number):
            yield "constant", "value", number + 1
        case ast.BinOp() | ast.BoolOp() | ast.UnaryOp() if type(node.op) in OTHER_OPERATOR:
            yield "operator", "op", OTHER_OPERATOR[type(node.op)]()
        case ast.Compare(ops=relations):
            for at, relation in enumerate(relations):
                if other := _OTHER_COMPARISON.get(type(relation)):
                    yield "comparison", "ops", [*relations[:at], other(), *relations[at + 1 :]]
        case ast.If() | ast.IfExp():
            yield "condition", "test", ast.Constant(True)
            yield "condition", "test", ast.Constant(False)


def try_machine(module: str, text: str, seed: int) -> str | None:
    """Audit the port's support library in a subprocess, with ``text`` as ``module``'s source.

    Return a hash of the port's output on random decks that the audit did not use, or None if the
    audit fails or times out.
    """
    command = [sys.executable, "-P", "-m", "harness.audit.machine_trial", module, str(seed)]
    try:
        done = subprocess.run(
            command, input=text.encode(), capture_output=True, timeout=_SECONDS_A_TRIAL
        )
    except subprocess.TimeoutExpired:
        return None
    return done.stdout.decode() if done.returncode == 0 else None


def mutate_machine(count: int, seed: int, progress: bool = False) -> MachineMutation:
    """Mutation-test pyport/machine with a random sample of up to ``count`` small faults."""
    sound = try_machine("no module", "", seed)
    if sound is None:
        raise SourceError("slips cannot be planted in pyport/machine: a trial fails without any")
    every = list(machine_slips())
    sample = random.Random(seed).sample(every, min(count, len(every)))
    result = MachineMutation(planted=len(sample))
    with (
        Progress("planting slips in the machine", len(sample), progress) as meter,
        ThreadPoolExecutor(os.cpu_count()) as pool,
    ):
        trials = [(module, slip.plant(), seed) for module, slip in sample]
        digests = pool.map(lambda trial: try_machine(*trial), trials)
        for (module, slip), digest in zip(sample, digests, strict=True):
            result.caught += digest is None
            result.changed_no_listing += digest == sound
            if digest not in (None, sound):
                result.missed.append(f"pyport/machine/{module}.py, line {slip.line}: {slip.kind}")
            meter.advance()
    return result
