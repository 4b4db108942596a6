"""Read the name of a column: which quantity it holds, and in which unit.

A header is made of a quantity's name, qualifiers that do not change its meaning, and a
unit. They may come in any order, with or without brackets. Whatever is none of the three
is handed back, so that the caller can refuse the column or warn about it.

>>> vocabulary = Vocabulary(
...     {"flow": Term(names=["flow", "Q"], qualifiers=["influent"])},
...     is_unit=lambda text, quantity: text.lower() == "mgd",
... )
>>> vocabulary.read("Average influent flow (MGD)")
ColumnName(quantity='flow', unit='MGD', leftover='', rivals=())
>>> vocabulary.read("Peak flow, mgd")
ColumnName(quantity='flow', unit='mgd', leftover='Peak', rivals=())
"""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from harness.files.numbers import plain

# Words that may stand beside any name without changing what it means.
COMMON_QUALIFIERS = (
    *("design", "average", "avg", "ave", "mean", "daily", "weekly", "monthly", "annual"),
    *("measured", "observed", "assumed", "value", "the", "of"),
)

_MOST_WORDS = 24  # Anything longer is a sentence, and no column's name.
_RUN = re.compile(r"[^\W_]+|[%°'\"‰$<>×+]")
# A run of letters and digits holds several words in FlowRate and in depth2, but one in P1F.
_WORD_BREAK = re.compile(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[^\W\d])(?=\d+$)")
# A raised figure marks a footnote, unless it is the power of a length, as in m³ and feet².
_FOOTNOTE_MARK = re.compile(
    r"(?:(?<=[)\]])|(?<=[a-z]{3})(?<!ft)(?<!feet|foot)(?<!meter|metre)(?<!meters|metres))[¹²³⁴-⁹]+",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Term:
    """The names by which a column header may refer to one quantity, such as the flow.

    Letter case, punctuation and the order of a name's words do not matter: ``"BOD in"``
    also stands for ``in_bod``, and ``"P3(1)"`` for ``p3 1``. ``qualifiers`` are words or
    phrases that may stand beside one of the ``names``, but do not name the quantity alone.
    """

    names: Sequence[str]
    qualifiers: Sequence[str] = ()


@dataclass(frozen=True)
class ColumnName:
    """A parsed column header: the quantity that it names, and its unit.

    ``quantity`` is None where the header holds no name that we know. ``unit`` is empty where
    the header gives no unit. ``leftover`` is the part of the header that was not recognised.
    ``rivals`` are other quantities that match equally well, but are listed after ``quantity``.
    """

    quantity: str | None
    unit: str = ""
    leftover: str = ""
    rivals: tuple[str, ...] = ()

    @property
    def understood(self) -> bool:
        """Tell whether the whole column header was recognised, so ``quantity`` is no guess."""
        return self.quantity is not None and not self.leftover


@dataclass(frozen=True)
class _Word:
    text: str  # In lower case.
    start: int
    end: int


def tidy(header: str) -> str:
    """Put ``header`` on one line, in plain characters: ``BOD₅`` becomes ``BOD5``."""
    text = header.replace("º", "°").replace("˚", "°")
    text = re.sub("10(?=[²³⁴⁵⁶])", "10^", text)  # Or 10³ would become 103.
    return " ".join(plain(unicodedata.normalize("NFKC", text)).split())


def without_footnote_marks(header: str) -> str:
    return _FOOTNOTE_MARK.sub("", header)


def words(text: str) -> list[str]:
    """Split ``text`` into lower-case words. "FlowRate" gives "flow" and "rate"."""
    return [word.text for word in _words(tidy(text))]


def _words(text: str) -> list[_Word]:
    found = []
    for run in _RUN.finditer(text):
        start = run.start()
        for part in _WORD_BREAK.split(run[0]):
            found.append(_Word(part.lower(), start, start + len(part)))
            start += len(part)
    return found


def _without(header: list[_Word], phrase: Iterable[str]) -> list[_Word] | None:
    """Remove the words of ``phrase`` from ``header``. Return None if one of them is absent."""
    rest = list(header)
    for wanted in phrase:
        word = next((each for each in rest if each.text == wanted), None)
        if word is None:
            return None
        rest.remove(word)
    return rest


def _as_typed(text: str, header: list[_Word], chosen: list[_Word]) -> str:
    """Rebuild the ``chosen`` words of a column header as ``text`` spells and punctuates them."""
    typed = ""
    for before, word in zip([None, *header], header, strict=False):
        if word in chosen:
            joined = before is not None and before in chosen
            typed += text[before.end : word.start] if before and joined else " "
            typed += text[word.start : word.end]
    return typed.strip() + ")" * (typed.count("(") - typed.count(")"))


def _spellings(unit: str) -> Iterable[str]:
    """List the ways to read ``unit``, whose _ or . may stand for a slash, as in mg_L."""
    return dict.fromkeys([unit, re.sub("[_.]+", "/", unit), unit.replace("_", " ")])


class Vocabulary:
    """A parser of column headers, which knows the quantities that a file may hold.

    ``terms`` has each quantity's names. ``is_unit(text, quantity)`` says whether ``text`` is a unit
    that the quantity can have. The unit settles an ambiguous header: ``BOD removed (%)`` is taken
    for a quantity that can be in percent, rather than one that cannot.
    """

    def __init__(self, terms: Mapping[str, Term], is_unit: Callable[[str, str], bool]) -> None:
        def phrases(texts: Iterable[str]) -> list[list[str]]:
            return sorted(map(words, texts), key=len, reverse=True)

        self._is_unit = is_unit
        self._names = {quantity: phrases(term.names) for quantity, term in terms.items()}
        self._name_words = {word for names in self._names.values() for it in names for word in it}
        # A second name of the same quantity, as in "Flow, Q", is as harmless as a qualifier.
        self._harmless = {
            quantity: phrases([*term.names, *term.qualifiers, *COMMON_QUALIFIERS])
            for quantity, term in terms.items()
        }

    def read(self, header: str) -> ColumnName:
        """Parse a column header into a quantity and a unit, leaving fewest words unexplained."""
        text = tidy(without_footnote_marks(header))
        all_words = _words(text)
        named = any(word.text in self._name_words for word in all_words)
        if not named or len(all_words) > _MOST_WORDS:
            return ColumnName(None, leftover=text)
        readings = []
        for quantity in self._names:
            for name, unit, leftover in self._readings(text, all_words, quantity):
                # Of readings that leave as little, the best has the longest name, and a unit.
                rank = len(leftover), -len(name), not unit
                readings.append((rank, quantity, unit, leftover))
        if not readings:
            return ColumnName(None, leftover=text)
        best, quantity, unit, leftover = min(readings, key=lambda reading: reading[0])
        rivals = {other: None for rank, other, _, _ in readings if rank == best}
        del rivals[quantity]
        return ColumnName(quantity, unit, _as_typed(text, all_words, leftover), tuple(rivals))

    def _readings(
        self, text: str, header: list[_Word], quantity: str
    ) -> Iterator[tuple[list[str], str, list[_Word]]]:
        """Yield (name, unit, leftover words) for each way a column header can name ``quantity``."""
        names = [name for name in self._names[quantity] if _without(header, name) is not None]
        if not names:
            return
        for unit, beside_unit in self._units(text, header, quantity):
            for name in names:
                if (rest := _without(beside_unit, name)) is not None:
                    yield name, unit, self._unexplained(rest, quantity)

    def _units(
        self, text: str, header: list[_Word], quantity: str
    ) -> Iterator[tuple[str, list[_Word]]]:
        """Yield (unit, remaining words) for each unit of ``quantity`` found in a column header.

        The first pair is always ("", ``header``), for the case that the header has no unit.
        """
        yield "", header
        for first, word in enumerate(header):
            if first and word.text.isdigit() and word.start == header[first - 1].end:
                continue  # The 1 of R1 belongs to the name.
            for last in reversed(range(first, len(header))):
                typed = _as_typed(text, header, header[first : last + 1])
                for unit in _spellings(typed):
                    if self._is_unit(unit, quantity):
                        before, after = header[:first], header[last + 1 :]
                        yield unit, before + after
                        if before and before[-1].text == "in":  # As in "depth in feet".
                            yield unit, before[:-1] + after
                        break

    def _unexplained(self, header: list[_Word], quantity: str) -> list[_Word]:
        for phrase in self._harmless[quantity]:
            if (rest := _without(header, phrase)) is not None:
                header = rest
        return header
