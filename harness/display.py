"""Display the library's result objects: in ``print``, at a prompt, and in a Jupyter notebook."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from html import escape

# Jupyter typesets text between two dollar signs as TeX, except in an element of these classes.
_NOT_TEX = 'class="tex2jax_ignore mathjax_ignore"'
_MOST_LINES = 2000  # A notebook saves what it displays, and a trace can run to many megabytes.


class Displayed(ABC):
    """A base class giving results ``repr`` and Jupyter output. Dataclasses need ``repr=False``."""

    @abstractmethod
    def __str__(self) -> str:
        """Format the result as the text report that the command line prints."""

    @abstractmethod
    def _summary(self) -> str:
        """Describe the result in a few words, for ``repr``."""

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._summary()}>"

    def _repr_html_(self) -> str:
        """Render the result for Jupyter: its report as preformatted text, by default."""
        return html_listing(str(self))


def html_listing(text: str) -> str:
    """Escape ``text`` and put it in an HTML <pre> element, cut short if it is very long."""
    lines = text.replace("\f", "\n").splitlines()
    if len(lines) > _MOST_LINES:
        lines[_MOST_LINES:] = [f"... print() shows the other {len(lines) - _MOST_LINES:,} lines."]
    shown = escape("\n".join(lines))
    return f"<pre {_NOT_TEX}>{shown}</pre>"


def html_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Build an HTML table from a header and rows, escaping every cell."""

    def row(tag: str, cells: Sequence[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(row("td", cells) for cells in rows)
    return f"<table {_NOT_TEX}><thead>{row('th', header)}</thead><tbody>{body}</tbody></table>"
