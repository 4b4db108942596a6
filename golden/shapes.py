"""What the readers of each TOML file here need. ``checked_toml`` explains the notation."""

from typing import Any


def _meaning_and_unit(value: Any) -> str | None:
    is_pair = isinstance(value, list) and [type(each) for each in value] == [str, str]
    return None if is_pair else "should be a list of a meaning and a unit"


_COUNTS = {"*": int}

SHAPES: dict[str, Any] = {
    "variables": {"all": {"*": _meaning_and_unit}, "*": {"*": _meaning_and_unit}},
    "ledger/stated": {"*": {"*": (str, [(int, str)])}},
    "ledger/totals": {"*": _COUNTS},
}
