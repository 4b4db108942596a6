"""Load the teaching site's commentary from notes.toml, and name each deck's page."""

from functools import cache
from pathlib import Path
from typing import Any

from golden.checked_toml import parse

_SHAPE = {
    "terms": {"*": [str]},
    "idiom": [{"pattern": str, "title": str, "text": str}],
    "equations": {"*": str},
    "equations_in": {"*": {"*": str}},
    "program": {
        "*": {
            "title": str,
            "deck": str,
            "deck_without_answers?": str,
            "in_short": str,
            "summary": str,
        }
    },
    "decks": {"*": str},
    "flowchart": {"*": str},
    "sliders": {"*": [str]},
}


@cache
def notes() -> dict[str, Any]:
    text = Path(__file__).with_name("notes.toml").read_text(encoding="utf-8")
    return parse("harness/book/notes.toml", text, _SHAPE)


def page_of(deck: str) -> str:
    """Name the web page for a sample deck, such as ``program4.html`` for Program IV's default."""
    usual = (number for number, each in notes()["program"].items() if each["deck"] == deck)
    return next((f"program{number}.html" for number in usual), f"{deck}.html")
