"""Follow imports to the modules of ``harness`` that a page needs, so no others go into the site.

The others would add to its size, and their text has the answers to the exercises.
"""

import ast
from collections.abc import Iterator
from pathlib import Path

_HARNESS = Path(__file__).parents[2]


def modules_needed_by(module: str) -> set[Path]:
    """Find the source files of ``module``, and of all that it imports from ``harness``."""
    found: set[Path] = set()
    waiting = [module]
    while waiting:
        for path in _files_of(waiting.pop()):
            if path not in found:
                found.add(path)
                waiting.extend(_imports_of(path))
    return found


def _files_of(name: str) -> Iterator[Path]:
    """Find the files that importing ``name`` runs: each ``__init__.py``, and the module's own."""
    package, *parts = name.split(".")
    if package != "harness":
        return
    yield _HARNESS / "__init__.py"
    place = _HARNESS
    for part in parts:
        place /= part
        for path in place / "__init__.py", place.with_suffix(".py"):
            if path.is_file():
                yield path


def _imports_of(path: Path) -> Iterator[str]:
    """List the names that a file imports at its top level. Imports in functions are not seen."""
    for statement in ast.parse(path.read_bytes()).body:
        if isinstance(statement, ast.Import):
            yield from (each.name for each in statement.names)
        elif isinstance(statement, ast.ImportFrom):
            yield from (f"{statement.module}.{each.name}" for each in statement.names)
