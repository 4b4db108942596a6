"""The schema of each TOML file here. ``checked_toml`` explains the notation."""

import re
from collections.abc import Callable
from typing import Any

Test = Callable[[Any], str | None]

# A comma stands only between thousands, so that a decimal comma is not misread.
_NUMBER = r"(?=\.?[0-9])(?:[0-9]{0,15}|[1-9][0-9]{0,2}(?:,[0-9]{3}){1,4})(?:\.[0-9]{1,9})?"
_GAPS = ("", "-")
_FORMULAS = ("nrc", "eckenfelder", "galler-gotaas")


def _one_of(*allowed: Any) -> Test:
    return lambda value: (
        None if value in allowed else f"should be {' or '.join(map(repr, allowed))}"
    )


def _figure(value: Any) -> str | None:
    if isinstance(value, str) and re.fullmatch(_NUMBER, value):
        return None
    return f"should be a number in quotes, not {value!r}"


def _condition(unit: str, advice: str = "", first_stage: str = "") -> Test:
    """Make the test of a stated input: a number and its ``unit``, and nothing that goes unread."""

    def test(value: Any) -> str | None:
        if isinstance(value, str) and re.fullmatch(first_stage + _NUMBER + unit, value):
            return None
        return f'is {value!r}, which cannot be read whole. Write it as "0.5{unit}"{advice}'

    return test


def _by_stage(key: str, unit: str) -> dict[str, Test]:
    """Make the schema of a condition that may differ between the stages, and between formulas."""
    keys = key, *(f"{key}, {each}?" for each in ("NRC", "Eckenfelder", "Galler-Gotaas"))
    advice = (
        f', or as "0.5 and 1.5{unit}" for the two stages. Give one formula its own value on a '
        f'further line: "{key}, Eckenfelder" = "1.5{unit}"'
    )
    return dict.fromkeys(keys, _condition(unit, advice, first_stage=f"({_NUMBER} and )?"))


def _row(pattern: str) -> Test:
    """``pattern`` has an ``x`` for each column that may hold a figure, and ``-`` for a gap."""

    def test(value: Any) -> str | None:
        if not isinstance(value, list) or len(value) != len(pattern):
            return f"should be a list of {len(pattern)} cells"
        for column, (kind, cell) in enumerate(zip(pattern, value, strict=True), start=1):
            if cell not in _GAPS and (problem := _figure(cell) if kind == "x" else "is a gap"):
                return f"has {cell!r} in column {column}, which {problem.partition(',')[0]}"
        return None

    return test


def _texts(count: int) -> Test:
    def test(value: Any) -> str | None:
        fits = isinstance(value, list) and [type(each) for each in value] == [str] * count
        return None if fits else f"should be a list of {count} texts"

    return test


def _three_volumes(value: Any) -> str | None:
    if problem := _row("xxx")(value):
        return problem
    return None if all(each.strip("-0.,") for each in value) else "should be three volumes"


def _programs(value: Any) -> str | None:
    fits = isinstance(value, list) and value and all(each in range(1, 6) for each in value)
    return None if fits else "should list programs by their numbers, 1 to 5"


def _deck_of(*programs: int) -> Test:
    beginnings = tuple(f"program{number}-" for number in programs)

    def test(value: Any) -> str | None:
        if isinstance(value, str) and value.startswith(beginnings):
            return None
        return f"should be the name of a deck that begins with {' or '.join(beginnings)}"

    return test


def _decks_of_a_table(*programs: int) -> dict[str, Any]:
    """``programs`` has the one that computes each of the three formulas' parts."""
    shape: dict[str, Any] = {"inferred_inputs": [str]}
    for formula, program in zip(_FORMULAS, programs, strict=True):
        shape[formula] = {"inferred": _deck_of(program), "stated": _deck_of(program)}
        if program == 5:  # The other searches print no loadings.
            shape[formula]["copies_loadings?"] = bool
    return shape


def _figure_or_its_keys(value: Any) -> str | None:
    """An entry of ledger/stated: a number, or the keys of one in printed/tables."""
    if not isinstance(value, list):
        return _figure(value)
    names, column = value[:3], value[3:]
    if names[1:2] == ["actual"]:
        fits = column in ([1], [2], [3])
    else:
        fits = names[1:2] in (["conditions"], ["text"]) and not column
    fits = fits and not _texts(3)(names)
    return None if fits else "should lead to one figure in printed/tables.toml"


def _above_zero(value: Any) -> str | None:
    return None if type(value) is int and value > 0 else "should be a whole number above 0"


def _table(columns: list[str], rows: dict[str, str], **more: Any) -> dict[str, Any]:
    computed = {label: _row(pattern) for label, pattern in rows.items()}
    return {
        "title": str,
        "page": _above_zero,
        "columns": _one_of(columns),
        "computed": dict.fromkeys(_FORMULAS, computed),
        **more,
    }


_COUNTS = {"*": int}
_STAGES = ["First stage", "Second stage", "Total"]
_ACTUAL = {"Volume": _three_volumes, "*": _row("xxx")}
_LOADINGS = {"Volume": "xxx", "Organic loading": "xxx", "Hydraulic loading": "xx-"}
_BOD, _FLOW = _condition(" mg/l"), _condition(" mgd")
_PLANT = {"Plant influent BOD": _BOD, "Plant effluent BOD": _BOD}
_TABLES = {
    "I": _table(
        ["Volume", "Efficiency", "Organic loading", "Hydraulic loading"],
        {"First stage": "xxxx", "Second stage": "xxxx", "Total": "xxx-", "Volume ratio": "x---"},
        units=_texts(4),
        conditions=_PLANT
        | {"Flow rate": _FLOW, "Efficiency of primary settling": _condition("")}
        | _by_stage("Recirculation ratio (both filters)", "")
        | _by_stage("Depth (both filters)", " ft"),
    ),
    "II": _table(
        _STAGES,
        _LOADINGS | {"% of actual volume": "xxx"},
        actual=_ACTUAL,
        conditions=_PLANT | {"Influent BOD to filters": _BOD, "Plant flow rate": _FLOW},
        text={"Efficiency of primary settling": _condition(" percent")},
    ),
    "III": _table(
        _STAGES,
        _LOADINGS | {"Efficiency": "xxx", "Single-stage volume": "--x"},
        actual=_ACTUAL,
        rounded_to={"Volume": _above_zero},
        conditions=_by_stage("Depth of all filters", " ft")
        | _by_stage("Recirculation ratio (both stages)", ""),
    ),
}
_OTHER_FIGURES = {
    "title": str,
    "source": str,
    "pages?": str,
    "chart?": _one_of("volume", "points"),
    "given?": {"*": (int, float, [(int, float, str)])},
    "printed": {"*": {"*": _figure}},
}
_FAULT = dict.fromkeys(("id", "statement", "symptom", "cause", "evidence"), str)
_REPAIR = {
    "programs": _programs,
    **dict.fromkeys(("pages", "scan", "restored", "grounds"), str),
    "certain": bool,
    "port_as_scanned?": [_texts(2)],
}

SHAPES: dict[str, Any] = {
    "variables": {"all": {"*": _texts(2)}, "*": {"*": _texts(2)}},  # A meaning and a unit.
    "printed/tables": _TABLES,
    "printed/other-figures": {"*": _OTHER_FIGURES},
    "ledger/decks": {
        "I": _decks_of_a_table(4, 3, 5),
        "II": _decks_of_a_table(2, 2, 2),
        "III": _decks_of_a_table(4, 3, 5),
    },
    "ledger/faults": {
        "fault": [{"programs": _programs, "deck?": _deck_of(1, 2, 3, 4, 5), **_FAULT}]
    },
    "ledger/repairs": {"repair": [_REPAIR]},
    "ledger/sources": {"slip": [dict.fromkeys(("where", "what", "reading"), str)]},
    "ledger/verdicts": {
        "*": {
            "verdict": _one_of("close", "misprint", "chart", "differs"),
            **dict.fromkeys(("printed?", "computed?", "note?"), str),
        }
    },
    "ledger/stated": {"*": {"*": _figure_or_its_keys}},
    "ledger/totals": {"*": _COUNTS},
}
