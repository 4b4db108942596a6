"""The list of digests, which shows that the evidence is as it was when the list was made.

It guards against accidents, not forgery: whoever can change a file can renew the list,
with ``python -m harness.verification.digests``. The list is in the form that ``sha256sum``
reads. Its comment lines hold a short digest of each printed figure, so that a change can
be traced to its cell.
"""

import hashlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import golden
from legacy_fortran import source

LIST = "SHA256SUMS"
_FOLDERS = ("as-stated", "measurements", "printed", "recordings")
_SUFFIXES = (".cards", ".csv", ".lst", ".toml")  # Not the droppings of an editor or a desktop.
_FIGURE_MARK = "# "


def _files() -> dict[str, Path]:
    """Each file of evidence, by its path from the top of the project."""
    found = {
        f"golden/{path.relative_to(golden.ROOT).as_posix()}": path
        for folder in _FOLDERS
        for path in sorted((golden.ROOT / folder).rglob("*"))
        if path.suffix in _SUFFIXES and path.is_file()
    }
    programs = filter(Path.exists, map(source.source_path, source.PROGRAMS))
    return found | {f"legacy_fortran/{path.name}": path for path in programs}


def _leaves(value: Any, name: str, columns: list[str]) -> Iterator[tuple[str, str]]:
    """Each single value within ``value``, named by its keys. A cell is named by its column."""
    if isinstance(value, dict):
        for key, each in value.items():
            yield from _leaves(each, f"{name}, {key}", value.get("columns", columns))
    elif isinstance(value, list):
        places = columns if len(value) == len(columns) else range(1, len(value) + 1)
        for place, each in zip(places, value, strict=True):
            yield from _leaves(each, f"{name}, {place}", [])
    else:
        yield name, str(value)


def _figures(file: str) -> dict[str, str]:
    if not file.startswith("golden/printed/"):
        return {}
    printed = golden.load(file.removeprefix("golden/").removesuffix(".toml"))
    return dict(_leaves(printed, file, []))


def _digest(contents: bytes) -> str:
    return hashlib.sha256(contents).hexdigest()


def _short_digest(figure: str) -> str:
    return _digest(figure.encode())[:8]


def make_list() -> str:
    """The list for the evidence as it now stands."""
    files = _files()
    lines = [f"{_digest(path.read_bytes())}  {name}" for name, path in files.items()]
    for file in files:
        lines += (
            f"{_FIGURE_MARK}{_short_digest(text)}  {name}" for name, text in _figures(file).items()
        )
    return "\n".join(lines) + "\n"


def _read_list() -> tuple[dict[str, str], dict[str, str]]:
    """The digests of the files, and those of the printed figures."""
    files: dict[str, str] = {}
    figures: dict[str, str] = {}
    for number, line in enumerate(golden.read_text(LIST).splitlines(), start=1):
        digest, _, name = line.removeprefix(_FIGURE_MARK).partition("  ")
        if line and not name:
            raise golden.DamagedError(f"golden/{LIST}, line {number}: not a digest and a name")
        if line:
            (figures if line.startswith(_FIGURE_MARK) else files)[name] = digest
    return files, figures


def changed_evidence() -> list[str]:
    """A sentence for each file, and each printed figure, that is not as the list has it."""
    listed, listed_figures = _read_list()
    files = _files()
    changes = [f"{name} is missing" for name in listed if name not in files]
    for name, path in files.items():
        if name not in listed:
            changes.append(f"{name} is not in the list of digests, golden/{LIST}")
            continue
        contents = path.read_bytes()
        if _digest(contents) == listed[name]:
            continue
        if _digest(contents.replace(b"\r\n", b"\n")) == listed[name]:
            changes.append(f"{name} has changed only in its line endings, which are now Windows's")
        else:
            changes.append(f"{name} has changed: its digest is not the one in golden/{LIST}")
            changes += _changed_figures(name, listed_figures)
    return changes


def _changed_figures(file: str, listed: dict[str, str]) -> list[str]:
    figures = _figures(file)
    gone = [name for name in listed if name.startswith(f"{file},") and name not in figures]
    return [f"{name} is missing" for name in gone] + [
        f"{name} has changed, and is now {text!r}"
        for name, text in figures.items()
        if listed.get(name) != _short_digest(text)
    ]


if __name__ == "__main__":
    from harness.files.output import replacing

    with replacing(golden.ROOT / LIST) as draft:
        draft.write_bytes(make_list().encode())
