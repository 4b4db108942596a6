"""Say how a reference data file has changed since its checksum was saved, figure by figure.

Besides each file's digest, golden/SHA256SUMS holds a short digest of each printed figure.
"""

from collections.abc import Iterator
from typing import Any

import golden
from harness.verification.digests import evidence_files, listed_digests


def describe_change(file: str) -> list[str]:
    """Say how a file, such as golden/ledger/decks.toml, has changed since its checksum was made."""
    listed, path = listed_digests()[0].get(file), evidence_files().get(file)
    if path is None:
        return [f"{file} is missing"]
    if listed is None:
        return [f"{file} is not in the list of digests, golden/{golden.DIGESTS}"]
    if golden.digest(path.read_bytes().replace(b"\r\n", b"\n")) == listed:
        return [f"{file} has changed only in its line endings, which are now Windows's"]
    return [
        f"{file} has changed: its digest is not the one in golden/{golden.DIGESTS}",
        *(
            f"{name} is missing" if text is None else f"{name} has changed, and is now {text!r}"
            for name, text in changed_figures(file).items()
        ),
    ]


def changed_figures(file: str) -> dict[str, str | None]:
    """Map each changed printed figure in ``file`` to its new text, or to None if it is gone."""
    _, listed = listed_digests()
    figures = printed_figures(file)
    gone = [name for name in listed if name.startswith(f"{file},") and name not in figures]
    changed = {name: it for name, it in figures.items() if listed.get(name) != short_digest(it)}
    return {**dict.fromkeys(gone), **changed}


def printed_figures(file: str) -> dict[str, str]:
    """Flatten a TOML file of transcribed figures into a map from "file, key, ..." to each value."""
    if not (file.startswith("golden/printed/") and file.endswith(".toml")):
        return {}
    printed = golden.load(file.removeprefix("golden/").removesuffix(".toml"))
    return dict(_leaves(printed, file, []))


def short_digest(figure: str) -> str:
    return golden.digest(figure.encode())[:8]


def _leaves(value: Any, name: str, columns: list[str]) -> Iterator[tuple[str, str]]:
    """Flatten nested TOML into (path, text) pairs. ``columns`` names the items of a table row."""
    if isinstance(value, dict):
        for key, each in value.items():
            yield from _leaves(each, f"{name}, {key}", value.get("columns", columns))
    elif isinstance(value, list):
        places = columns if len(value) == len(columns) else range(1, len(value) + 1)
        for place, each in zip(places, value, strict=True):
            yield from _leaves(each, f"{name}, {place}", [])
    else:
        yield name, str(value)
