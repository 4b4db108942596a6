"""The column headers and units accepted for each program input: Baker's, and everyday ones."""

import re
from functools import cache

from harness.files.names import ColumnName, Term, Vocabulary
from harness.programs import Program

_STAGE_WORDS = {
    1: ("1", "first", "1st", "primary"),
    2: ("2", "second", "2nd", "secondary"),
}
_BOD = ("BOD", "CBOD")
_OF_BOD = (*_BOD, "5", "plant", "concentration")
_RECIRCULATION = ("recirculation", "recirc", "recycle")
_OF_A_STAGE = ("filter", "stage", "bed", "media", "ratio")


def _of_stage(stage: int, *names: str) -> list[str]:
    """List the column ``names``, bare and with each suffix for ``stage``, as in "depth 1st"."""
    return [*names, *(f"{name} {word}" for name in names for word in _STAGE_WORDS[stage])]


def _bod(*sides: str) -> list[str]:
    return [*_BOD, *(f"{bod} {side}" for bod in _BOD for side in sides)]


_INFLUENT = Term([*_bod("in", "influent", "raw", "inf", "inlet"), "influent"], (*_OF_BOD, "raw"))
_EFFLUENT = _bod("out", "effluent", "final", "eff", "outlet", "target")
# Besides each variable's own name. P1, P2, DP2 and NP2 are how the listings head them.
_EVERYDAY = {
    "BODR": _INFLUENT,
    "BOD": Term(_INFLUENT.names, (*_OF_BOD, "filter", "filters", "to", "settled")),
    "BODE": Term([*_EFFLUENT, "effluent"], (*_OF_BOD, "final", "target")),
    "Q": Term(["flow", "flowrate"], ("rate", "plant", "influent")),
    "T": Term(["temp", "temperature"], ("water", "wastewater", "sewage")),
    "D": Term(["depth"], _OF_A_STAGE),
    "D1": Term(_of_stage(1, "depth"), _OF_A_STAGE),
    "D2": Term(_of_stage(2, "depth"), _OF_A_STAGE),
    "R": Term(_RECIRCULATION, _OF_A_STAGE),
    "R1": Term(_of_stage(1, *_RECIRCULATION), _OF_A_STAGE),
    "R2": Term(_of_stage(2, *_RECIRCULATION), _OF_A_STAGE),
    "P1F": Term(["P1", "primary"], ("removal", "efficiency", "settling", "BOD")),
    "P2": Term(["P2(1)", *_of_stage(1, "efficiency")], _OF_A_STAGE),
    "P3": Term(["P3(1)", *_of_stage(2, "efficiency")], _OF_A_STAGE),
    "P2F": Term(["P2", "start"], ("search", "efficiency")),
    "DP2F": Term(["DP2", "step"], ("search", "efficiency", "size")),
    "NP2F": Term(["NP2", "steps"], ("search", "number", "most", "max")),
    "DBODE": Term(["effluent step"], _BOD),
    "NBODE": Term(["effluents"], ("number",)),
}
# Other ways to write each of Baker's units, in lower case and without signs.
_SPELLINGS = {
    "mgl": {"ppm", "gm3"},
    "mgd": {"mgald", "mgalday", "milliongallonsperday"},
    "ft": {"feet", "foot"},
    "degc": {"c", "celsius", "degreesc"},
    "percent": {"%", "pct"},
    "fraction": {"fract", "decimal"},
}
# A word that shows a header's unexplained part to be a unit, and so not Baker's.
_FOREIGN_UNIT = re.compile(
    r"[%/°]|(?<![a-z])(?:[cm]?m3?d?|met(?:er|re)s?|in|inch(?:es)?|gp[dmh]|[km]ld?|lps|cfs|cumecs?"
    r"|migd|(?:deg)?[fk]|fahrenheit|kelvin|percent|pct|fraction|kg|lbs?|gal(?:lons)?)(?![a-z])",
    re.IGNORECASE,
)


def _bare(unit: str) -> str:
    return re.sub(r"[^a-z0-9%]", "", unit.lower())


@cache
def vocabulary(program: Program) -> Vocabulary:
    def is_unit(text: str, name: str) -> bool:
        ours = _bare(program.variables[name].unit)
        return _bare(text) in {ours, *_SPELLINGS.get(ours, ())}

    everyday = {name: _EVERYDAY.get(name, Term(())) for name in program.inputs}
    terms = {name: Term([name, *it.names], it.qualifiers) for name, it in everyday.items()}
    return Vocabulary(terms, is_unit)


def has_foreign_unit(header: str, name: ColumnName) -> bool:
    """Tell whether ``header``, parsed as ``name``, seems to have a unit other than Baker's."""
    bracketed = "".join(re.findall(r"[(\[]([^)\]]*)", header))
    in_brackets = not name.unit and _bare(name.leftover) in _bare(bracketed)
    return bool(name.leftover) and bool(in_brackets or _FOREIGN_UNIT.search(name.leftover))
