"""The evidence, as data. README.md here says where each part comes from."""

import hashlib
import tomllib
from pathlib import Path
from typing import Any

__all__ = ["DIGESTS", "ROOT", "DamagedError", "decks", "digest", "load", "read_text"]

ROOT = Path(__file__).parent
DIGESTS = "SHA256SUMS"


class DamagedError(ValueError):
    """One of the project's own data files cannot be used. The message names it."""


def digest(contents: bytes) -> str:
    return hashlib.sha256(contents).hexdigest()


def read_text(name: str) -> str:
    """The text of the file ``name``, such as ``recordings/extremes.csv``."""
    try:
        data = (ROOT / name).read_bytes()
        return data.decode("utf-8-sig")
    except OSError as error:
        raise DamagedError(f"golden/{name} cannot be read: {error.strerror}") from error
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise DamagedError(f"golden/{name} cannot be read: line {line} is not UTF-8") from error


def load(name: str) -> dict[str, Any]:
    """The TOML file ``name``, such as ``printed/tables``.

    The files are checked against their schemas before their digests are renewed. So a file is
    checked here only if one of them has changed since: a wrong value or a missing key then
    raises ``DamagedError``, with the file and the line.
    """
    text = read_text(f"{name}.toml")
    if _toml_files_are_unchanged():
        return tomllib.loads(text)
    from golden.checked_toml import parse
    from golden.shapes import SHAPES

    return parse(f"golden/{name}.toml", text, SHAPES.get(name, dict))


def _toml_files_are_unchanged() -> bool:
    """All of them count, since one file names keys of another."""
    try:
        listed = (ROOT / DIGESTS).read_bytes()
        return all(
            f"{digest(path.read_bytes())}  golden/{path.relative_to(ROOT).as_posix()}".encode()
            in listed
            for path in [*ROOT.glob("*.toml"), *ROOT.glob("*/*.toml")]
        )
    except OSError:
        return False


def decks() -> dict[str, Path]:
    """Every deck here, by name. A name begins with its program, as in ``program5-table3``."""
    return {path.stem: path for path in sorted(ROOT.rglob("program*.cards"))}
