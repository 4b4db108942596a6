"""The column headers that ``batch`` and ``fit`` recognise for each input, with their synonyms.

Textbook symbols such as R, T or Se are ambiguous, so they count only in a table that cannot be
read without them.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from harness.design.quantities.arguments import read_word
from harness.design.quantities.inputs import CONSTANTS, INPUTS, LOADINGS
from harness.design.spreadsheets.schema import Meaning, Schema
from harness.errors import InputError


def _list(text: str) -> list[str]:
    return [each.strip() for each in text.split(",") if each.strip()]


_BOD = _list("bod, cbod, tbod, biochemical oxygen demand, biological oxygen demand")
_OF_BOD = [*_BOD, *_list("5, 5 day, five day, carbonaceous, total, concentration, conc")]
_OF_BOD += ["at 20 c", "as o2"]
_OF_WATER = _list("wastewater, ww, waste water, sewage, water, plant, filter, trickling, tf")
_OF_BED = _list("filter, trickling, media, medium, bed, packing, stone, rock")
_ENTERING = _list("influent, inf, infl, inlet, incoming, inflow, feed, applied, settled, raw")
_LEAVING = _list("effluent, eff, effl, outlet, outflow, final, treated")
_WANTED = _list(
    "target, required, desired, permit, consent, limit, goal, standard, allowable, allowed"
)
_RECIRCULATION = _list("recirculation, recirc, recirculated, recirculating, recycle, recycled")
_OF_A_STAGE = {
    "1": _list("1, stage 1, first stage, 1st stage"),
    "2": _list("2, stage 2, second stage, 2nd stage"),
}


def _with(firsts: Sequence[str], seconds: Sequence[str]) -> list[str]:
    return [f"{first} {second}" for first in firsts for second in seconds]


_PRIMARY_EFFLUENT = [*_with(["primary"], ["effluent", "eff", "effl"]), "bod after primary"]
_BOD_IN = [*_BOD, *_with(_BOD, ["in"]), "influent", *_PRIMARY_EFFLUENT]
_SETTLED = [*_PRIMARY_EFFLUENT, "settled", "filter influent"]
_BOD_OUT = ["effluent", *_with(_BOD, [*_LEAVING, "out"])]
_OF_BOD_IN = [*_OF_BOD, *_ENTERING, *_OF_WATER, *_list("to, so, s0, si, lo, li")]
_OF_BOD_OUT = [*_OF_BOD, *_LEAVING, *_OF_WATER, *_list("secondary, sec, settled, se, le")]
_BOD_IN_SYMBOLS = "s0, so, si, s in, l0, lo, li, c0, co, ci, c in"
_EFFICIENCY = _list("efficiency, removal, reduction")
_OF_EFFICIENCY = [*_OF_BOD, *_list("filter, treatment, rate, percent, e")]
_OF_RATIO = _list("ratio, rate, r, percent, filter")
_OF_LOADING = [*_OF_BED, *_list("rate, surface, application, q")]
_HYDRAULIC = _list("hydraulic loading, hydraulic load, hyd loading, hyd load, hlr, surface loading")


def _input(name: str, plain: str, others: Sequence[str], qualifiers: Sequence[str]) -> Meaning:
    spec = INPUTS[name]
    return Meaning(spec.kinds, _list(plain), others, qualifiers, per_stage=spec.per_stage)


def _by_stage(name: str, names: Sequence[str], qualifiers: Sequence[str]) -> dict[str, Meaning]:
    return {
        f"{name}-{stage}": Meaning(
            INPUTS[name].kinds, [f"{name} {stage}"], _with(names, ways), qualifiers, per_stage=True
        )
        for stage, ways in _OF_A_STAGE.items()
    }


def _symbols(gives: str, kinds: tuple[str, ...], names: str) -> dict[str, Meaning]:
    per_stage = gives.startswith(("depth", "recirculation"))
    meaning = Meaning(kinds, _list(names), gives=gives, per_stage=per_stage, is_symbol=True)
    return {f"{gives}-symbol": meaning}


def _is_choice(name: str, text: str) -> bool:
    with suppress(InputError):
        return bool(read_word(name, text))
    return False


# Without its %, "Eff." could be the effluent.
_EFF_IN_PERCENT = Meaning(
    ("fraction",), [], ["eff"], [*_EFFICIENCY, *_OF_EFFICIENCY], gives="efficiency", needs_unit=True
)
_SHARED_SYMBOLS = {
    **_symbols("effluent", ("concentration",), "se, s out, le, ce, c out"),
    **_symbols("efficiency", ("fraction",), "e"),
    **_symbols("depth", ("length",), "d, z"),
    **_symbols("recirculation", INPUTS["recirculation"].kinds, "r"),
}
_ALLOWED = [*_OF_LOADING, *_WANTED, "max", "maximum"]
_BATCH = {
    "flow": _input(
        "flow",
        "flow, q, flow rate",
        _list("flows, flowrate, inflow, adf, adwf, dwf"),
        [*_ENTERING, *_OF_WATER, *_list("in, total, day, dry weather")],
    ),
    "bod": replace(
        _input("bod", "bod, bod5, bod in, bod5 in", _BOD_IN, _OF_BOD_IN), exact_words=_SETTLED
    ),
    "influent-flow": Meaning(("flow",), other_names=["influent"], gives="flow"),
    "bod-load": Meaning(
        INPUTS["bod"].kinds,
        other_names=_with([*_BOD, "organic"], ["load", "loading"]),
        qualifiers=_OF_BOD_IN,
        gives="bod",
        needs_unit=True,
        exact_words=_SETTLED,
    ),
    "effluent": _input(
        "effluent",
        "effluent, effluent bod, bod out, bod5 out",
        [*_BOD_OUT, *_with(_BOD, _WANTED)],
        [*_OF_BOD_OUT, *_WANTED],
    ),
    "efficiency": _input(
        "efficiency",
        "efficiency",
        [*_EFFICIENCY, "removed"],
        [*_OF_EFFICIENCY, *_WANTED, "overall"],
    ),
    "eff": _EFF_IN_PERCENT,
    "primary-removal": _input(
        "primary-removal",
        "primary removal, primary clarifier removal",
        _with(["primary", "pst"], [*_EFFICIENCY, "removed"]),
        [*_OF_BOD, *_list("clarifier, settling, sedimentation, tank, treatment, in, by")],
    ),
    "organic-loading": _input(
        "organic-loading",
        "",
        [*_with([*_BOD, "organic"], ["loading", "load"]), "olr"],
        [*_ALLOWED, *_OF_BOD, "volumetric"],
    ),
    "hydraulic-loading": _input("hydraulic-loading", "", _HYDRAULIC, _ALLOWED),
    "hydraulic-loading-with-recirculation": _input(
        "hydraulic-loading-with-recirculation",
        "",
        _with(_HYDRAULIC, _with(["with", "including", "incl"], _RECIRCULATION)),
        _ALLOWED,
    ),
    "depth": _input("depth", "depth", ["media height", "bed height"], [*_OF_BED, "d"]),
    **_by_stage("depth", ["depth"], _OF_BED),
    "recirculation": _input(
        "recirculation",
        "recirculation, recirc, recirculation ratio, recycle, recycle ratio, qr/q",
        [*_RECIRCULATION, "r/q", "r/i"],
        _OF_RATIO,
    ),
    "recirculation-flow": Meaning(
        INPUTS["recirculation"].kinds,
        other_names=[*_with(_RECIRCULATION, ["flow", "flows"]), "qr"],
        qualifiers=["rate"],
        gives="recirculation",
        needs_unit=True,
        per_stage=True,
    ),
    **_by_stage("recirculation", _RECIRCULATION, _OF_RATIO),
    "temperature": _input(
        "temperature", "temperature, temp", [], [*_OF_WATER, *_ENTERING, "liquid", "t"]
    ),
    "stages": _input("stages", "stages", [], ["number", "no"]),
    "first-stage": _input("first-stage", "first stage", ["first stage efficiency"], []),
    "filters": _input("filters", "filters", [], ["number", "no"]),
    **{name: _input(name, name, [], []) for name in CONSTANTS},
    "formula": Meaning((), ["formula"]),
    **{
        name: Meaning((), other_names=[name], accepts=partial(_is_choice, name))
        for name in ("split", "temperature-by", "k-units")
    },
    **_symbols("bod", ("concentration",), _BOD_IN_SYMBOLS),
    **_SHARED_SYMBOLS,
    **_symbols("depth-1", ("length",), "d1"),
    **_symbols("depth-2", ("length",), "d2"),
    **_symbols("recirculation-1", INPUTS["recirculation"].kinds, "r1"),
    **_symbols("recirculation-2", INPUTS["recirculation"].kinds, "r2"),
    **_symbols("temperature", ("temperature",), "t"),
}


def _batch_lacks(inputs: set[str]) -> str | None:
    if "flow" not in inputs:
        return "there is no flow column"
    if "bod" not in inputs:
        return "there is no bod column"
    if inputs.isdisjoint(["effluent", "efficiency", *LOADINGS]):
        return "there is no effluent or efficiency column, and none of an allowed loading"
    for name in "depth", "recirculation":
        if inputs >= {name, f"{name}-1"}:
            return f"the columns {name} and {name} 1 both give the first stage's {name}: keep one"
    return None


BATCH_COLUMNS = Schema(_BATCH, _batch_lacks, has_scenarios=True)

_FIT = {
    "hydraulic-load": Meaning(
        ("hydraulic loading",),
        _list("hydraulic load, hydraulic loading, load, loading"),
        [*_HYDRAULIC, "application rate", "dosing rate", "q", "q/a"],
        [*_OF_LOADING, "applied"],
    ),
    "depth": Meaning(("length",), ["depth"], ["media height", "bed height"], [*_OF_BED, "d"]),
    "bod-applied": Meaning(
        ("concentration",),
        _list("bod applied, bod, applied, applied bod, influent, influent bod"),
        _BOD_IN,
        _OF_BOD_IN,
        exact_words=_SETTLED,
    ),
    "effluent": Meaning(
        ("concentration",),
        ["effluent", "effluent bod"],
        [*_BOD_OUT, *_with(_BOD, ["remaining"])],
        _OF_BOD_OUT,
    ),
    "remaining": Meaning(
        ("fraction",),
        other_names=_list("se/so, se/s0, le/lo, le/l0, ce/co, ce/c0, fraction remaining"),
        qualifiers=_OF_BOD,
    ),
    "percent-remaining": Meaning(
        ("fraction",),
        [],
        ["remaining", "bod remaining"],
        _OF_BOD,
        gives="remaining",
        needs_unit=True,
    ),
    "bod-removed": Meaning(
        ("concentration",), _list("bod removed, removed, removed bod"), [], _OF_BOD
    ),
    "efficiency": Meaning(
        ("fraction",), ["efficiency"], [*_EFFICIENCY, "removed", "bod removed"], _OF_EFFICIENCY
    ),
    "eff": _EFF_IN_PERCENT,
    "recirculation": Meaning(
        INPUTS["recirculation"].kinds,
        _list("recirculation, recirculation ratio, recycle, recycle ratio"),
        _RECIRCULATION,
        [*_OF_RATIO, "flow"],
    ),
    **_symbols("bod-applied", ("concentration",), _BOD_IN_SYMBOLS),
    **_SHARED_SYMBOLS,
}


def _fit_lacks(inputs: set[str]) -> str | None:
    if "hydraulic-load" not in inputs:
        return (
            "there is no column of hydraulic load, such as 'hydraulic load (mgad)': "
            "that is the flow on each unit of the filter's area"
        )
    has_pair = "bod-applied" in inputs and not inputs.isdisjoint(["bod-removed", "effluent"])
    if inputs.isdisjoint(["efficiency", "remaining"]) and not has_pair:
        return (
            "there is no efficiency column, and no pair of BOD applied with BOD removed or effluent"
        )
    return None


FIT_COLUMNS = Schema(_FIT, _fit_lacks, has_scenarios=False)
