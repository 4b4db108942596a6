"""Warnings about the columns that are not used, in case one was meant as an input."""

import re
from collections.abc import Container, Iterator
from difflib import get_close_matches

from harness.design.quantities.notation import kind_of
from harness.design.quantities.units import ALL_KINDS, examples
from harness.design.spreadsheets.cells import Cells, is_bare_number, is_value
from harness.design.spreadsheets.schema import IGNORE, Schema, is_our_result
from harness.errors import InputError
from harness.files.names import ColumnName, words
from harness.layout import series

_MOST_NAMED = 10
_SHORT_QUANTITY = re.compile(r"[.,]?\d[\d.,]* ?[^\d\s-]{0,8}")
_LABELS = set(words("id no number name plant case row run sample day date year month week"))


def about_unused(
    unused: list[tuple[str, ColumnName, Cells]], used: Container[str], schema: Schema
) -> Iterator[str]:
    """Warnings about the ``unused`` columns, each given as its title, its name and some cells."""
    with_numbers, for_symbols = [], []
    for title, name, cells in unused:
        bare = "-".join(words(re.sub(r"[(\[].*", "", title)))
        if is_our_result(title) or (bare and set(bare.split("-")) <= _LABELS):
            continue
        alike = get_close_matches(bare, schema.keys_in_words, n=1, cutoff=0.8)
        if schema.is_symbol(name):
            if any(map(is_value, cells)):
                with_numbers.append(repr(title))
                if (meant := schema.input_of(name.quantity or "")) not in used:
                    for_symbols.append(
                        f'if {title!r} is the {meant}, give --column "{title}={meant}"'
                    )
        elif bare != "k-units" and {"unit", "units"} & set(bare.split("-")) and _has_units(cells):
            yield f"the units under {title!r} are not used: put each in its header, or in its cell"
        elif name.quantity and name.leftover and any(re.search(r"\d", str(it)) for it in cells):
            yield _about_leftover(title, name, used, schema)
        elif name.understood and name.quantity:
            meant = series([_wanted(key, schema) for key in (name.quantity, *name.rivals)], "or")
            yield f"column {title!r} is kept but not used: no cell of it can be {meant}"
        elif alike and len(bare) > 1:
            yield f"column {title!r} is kept but not used; for {alike[0]}, name it so"
        elif any(is_bare_number(it) or _SHORT_QUANTITY.fullmatch(str(it).strip()) for it in cells):
            with_numbers += [repr(title)] if title else []
    if with_numbers:
        more = len(with_numbers) - _MOST_NAMED
        listed = series(with_numbers[:_MOST_NAMED] + ([f"{more} more"] if more > 0 else []))
        advice = "; ".join(for_symbols[:_MOST_NAMED]) or "--column can make one an input"
        yield f"the numbers under {listed} are not used; {advice}"


def _wanted(key: str, schema: Schema) -> str:
    kinds = schema.meanings[key].kinds
    return f"the {schema.input_of(key)}" + (f", in {examples(kinds[-1])}" if kinds else "")


def _has_units(cells: Cells) -> bool:
    return any(kind_of(str(cell), ALL_KINDS) for cell in cells)


def _about_leftover(title: str, name: ColumnName, used: Container[str], schema: Schema) -> str:
    """Warn of a header that names an input but says more; refuse one that must be that input."""
    meant = schema.input_of(name.quantity or "")
    reason = f"we do not understand {name.leftover!r}"
    outside_brackets = re.sub(r"[(\[].*[)\]]", "", title)
    bare_name = schema.read(outside_brackets)
    is_other_unit = kind_of(name.leftover, ALL_KINDS) is not None
    is_just_the_name = bare_name.understood and schema.is_plain(outside_brackets, bare_name)
    if is_other_unit or is_just_the_name:
        reason = f"{name.leftover!r} is not a unit that the {meant} can have"
    advice = f'if it is the {meant}, give --column "{title}={meant}"'
    if is_other_unit:
        advice = f'if the header is wrong, give --column "{title}={meant} (UNIT)"'
    if is_just_the_name and meant not in used:
        raise InputError(f'column {title!r}: {reason}; {advice}, and if not, "{title}={IGNORE}"')
    return f"column {title!r} is kept but not used: {reason}; {advice}"
