"""Find a table's header, and what each of its columns is called and measured in."""

import re
from collections.abc import Callable, Iterator, Mapping
from difflib import get_close_matches
from itertools import islice
from typing import Any

from harness.design.spreadsheets.sheets import Cells, Layout
from harness.design.units import conversion
from harness.errors import InputError
from harness.files.numbers import plain
from harness.layout import series

HEADER_WITHIN = 100
_MOST_NAMED = 10
_QUANTITY = re.compile(r"[.,]?\d[\d.,]* ?[^\d\s-]{0,8}")
_LABELS = {
    "id",
    "no",
    "number",
    "name",
    "plant",
    "case",
    "row",
    "run",
    "sample",
    "day",
    "date",
    "year",
}
_OUR_RESULT = re.compile(r"total-volume|stage-\d-(efficiency|volume|diameter)")
_BRACKETED = re.compile(r"(.*?)\s*(?:[(\[](.*)[)\]]|,\s*(.+))")


def _words(text: str) -> str:
    return "-".join(re.findall(r"[^\W_]+", text.lower()))


def recognise_column(
    header: Any, kinds: Mapping[str, str], aliases: Mapping[str, str]
) -> tuple[str, str] | None:
    """Our name for a column, and its unit: from ``Flow (mgd)``, ``flow, mgd`` or ``flow_mgd``."""
    text = " ".join(plain(str(header)).split())
    bracketed = _BRACKETED.fullmatch(text)
    if bracketed:
        splits = [(bracketed[1], (bracketed[2] or bracketed[3] or "").strip())]
    else:
        gaps = reversed([each.start() for each in re.finditer("[ _]", text)])
        splits = [(text, ""), *((text[:at], text[at + 1 :]) for at in gaps)]
    for title, unit in splits:
        name = aliases.get(_words(title), _words(title))
        if name not in kinds:
            continue
        if bracketed or not unit:
            return name, unit
        for spelling in unit, unit.replace("_", "/"):
            if is_unit(spelling.removeprefix("in "), kinds[name]):
                return name, spelling.removeprefix("in ")
    return None


def is_unit(unit: str, kind: str) -> bool:
    try:
        return kind != "text" and bool(conversion(unit, kind))
    except InputError:
        return False


def find_header(layout: Layout, recognise: Callable[[Any], Any]) -> tuple[int, int, Cells]:
    """Of the first rows, the one that names the most columns: how many, its number, its cells."""
    best: tuple[int, int, Cells] = 0, 0, []
    try:
        for number, row in islice(layout.rows(), HEADER_WITHIN):
            known = sum(recognise(cell) is not None for cell in row[:500] if len(str(cell)) < 100)
            best = (known, number, row) if known > best[0] else best
    except InputError:
        pass  # Read with the wrong separator, any file can seem broken.
    return best


def with_units_row(
    layout: Layout,
    number: int,
    header: Cells,
    kinds: Mapping[str, str],
    recognise: Callable[[Any], Any],
) -> tuple[int, Cells]:
    """Where the row under the header holds units alone, the two rows are one header."""
    below, row = next((each for each in layout.rows() if each[0] > number), (number, []))
    units = [plain(str(cell)).strip(" ()[]") for cell in row]
    # A title that is merged over both rows stands in each.
    both = [
        (title, "" if unit == plain(str(title)).strip(" ()[]") else unit)
        for title, unit in zip(header, units + [""] * len(header), strict=False)
    ]
    stated = [(named, unit) for title, unit in both if unit and (named := recognise(title))]
    if not any(unit != "-" for _, unit in stated) or not all(
        not own and (unit == "-" or is_unit(unit, kinds[name])) for (name, own), unit in stated
    ):
        return number, header
    return below, [f"{title} ({unit})" if unit.strip("-") else title for title, unit in both]


def unused_columns(
    layout: Layout, header_row: int, titles: Mapping[int, str], kinds: Mapping[str, str]
) -> Iterator[str]:
    """Warnings, since an optional input under another name would be passed over in silence."""
    rows = [row for number, row in islice(layout.rows(), header_row + 20) if number > header_row]
    with_numbers = []
    for place, title in titles.items():
        words = _words(re.sub(r"[(\[].*", "", title))
        if not words or _OUR_RESULT.search(words) or set(words.split("-")) <= _LABELS:
            continue
        alike = get_close_matches(words, kinds, n=1, cutoff=0.8)
        alike += (name for name in kinds if len(name) > 2 and f"-{name}-" in f"-{words}-")
        if alike:
            yield f"column {title!r} is kept but not used; for {alike[0]}, name it so"
        elif any(_QUANTITY.fullmatch(str(row[place]).strip()) for row in rows if place < len(row)):
            with_numbers.append(repr(title))
    if with_numbers:
        listed = series(with_numbers[:_MOST_NAMED])
        yield f"the numbers under {listed} are not used; --help has the inputs' names"
