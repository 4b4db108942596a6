"""Write the site into a folder, without replacing or removing any of the user's files."""

import json
from collections.abc import Mapping
from pathlib import Path

import golden
from harness.errors import InputError
from harness.files.output import replacing

_RECORD = ".baker1967-book.json"  # What we wrote, with a digest of each file.


def _ours(folder: Path) -> set[Path]:
    """Find the files that an earlier build wrote in ``folder`` and that are still unedited."""
    try:
        recorded = dict(json.loads((folder / _RECORD).read_bytes()))
    except (OSError, ValueError, TypeError):
        return set()
    paths = {folder / str(name): digest for name, digest in recorded.items()}
    return {
        path
        for path, digest in paths.items()
        if path.resolve().is_relative_to(folder.resolve())
        and path.is_file()
        and golden.digest(path.read_bytes()) == digest
    }


def check_folder(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file, and the site needs a folder")


def _is_in_the_way(path: Path, data: bytes, ours: set[Path]) -> bool:
    """Return whether writing ``data`` at ``path`` would destroy a file that is the user's."""
    if path in ours or not path.exists():
        return False
    return not path.is_file() or path.read_bytes() != data


def write_site(folder: Path, files: Mapping[str, str]) -> None:
    """Write ``files`` (name to text) in ``folder``, and delete an earlier build's leftovers."""
    ours = _ours(folder)
    wanted = {folder / name: text.encode() for name, text in files.items()}
    for path, data in wanted.items():
        if _is_in_the_way(path, data, ours):
            raise InputError(
                f"{path} is in the way: we did not write it, or it has been edited. "
                "Move it, or choose another folder"
            )
    record = {name: golden.digest(text.encode()) for name, text in files.items()}
    wanted[folder / _RECORD] = json.dumps(record, indent=0).encode()
    for path, data in wanted.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as draft:
            draft.write_bytes(data)
    for path in ours - wanted.keys():
        path.unlink()
        if not any(path.parent.iterdir()):
            path.parent.rmdir()
