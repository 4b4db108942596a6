"""The evidence, as data. README.md here says where each part comes from."""

from pathlib import Path
from typing import Any

from golden.checked_toml import DamagedError, parse
from golden.shapes import SHAPES

__all__ = ["ROOT", "DamagedError", "decks", "load", "read_text"]

ROOT = Path(__file__).parent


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

    Raises ``DamagedError``, with the file and the line, where it has not the shape that its
    readers need. Asking one of its tables for a key that is not there raises the same.
    """
    return parse(f"golden/{name}.toml", read_text(f"{name}.toml"), SHAPES.get(name, dict))


def decks() -> dict[str, Path]:
    """Every deck here, by name. A name begins with its program, as in ``program5-table3``."""
    return {path.stem: path for path in sorted(ROOT.rglob("program*.cards"))}
