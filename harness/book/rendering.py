"""Load the Jinja templates. Those in ``templates/parts`` are also rendered in the browser."""

from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from harness.book import punched_cards, search_plot
from harness.book.si import in_si, with_si
from harness.layout import counted


@cache
def templates() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.filters["number"] = lambda value, places=0: f"{value:,.{places}f}"
    environment.globals.update(
        CARD=punched_cards, PLOT=search_plot, in_si=in_si, with_si=with_si, counted=counted
    )
    return environment


def part(name: str) -> Any:
    """Load a template of ``templates/parts``, as an object whose attributes are its macros."""
    return templates().get_template(f"parts/{name}").module
