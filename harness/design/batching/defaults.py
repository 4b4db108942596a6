"""Describe, for a warning, the defaults used for inputs that a spreadsheet row leaves out."""

from collections.abc import Sequence

from harness.design.quantities.case import Case
from harness.design.quantities.inputs import HYDRAULIC_LOADINGS
from harness.design.solving.methods import METHODS
from harness.design.spreadsheets.unused import DEFAULTS
from harness.layout import series


def defaults_taken(case: Case, given: set[str], formulas: Sequence[str]) -> dict[str, str]:
    """Map each input not ``given`` to a phrase for its default, such as "no recirculation".

    Inputs that cannot affect the plant ``case``, such as a one-stage filter's split, are omitted.
    """
    taken = {name: default.has for name, default in DEFAULTS.items()}
    taken["stages"] = "one stage" if case.stages == 1 else "two stages"
    taken["formula"] = f"the formula {series(formulas)}"
    taken["split"] = taken["first-stage"] = f"the split {case.split}"
    taken["temperature-by"] = f"its temperature corrected by {case.temperature_by}"
    taken["k-units"] = f"its k in the units of {case.k_units or 'the source'}"
    for formula in formulas:
        for name, value in METHODS[formula].constants.items():
            if value is not None:
                taken[name] = f"{name} = {value:g}" if value == value else f"no {name}"
    for_two_stages = {"depth-2", "recirculation-2", "split", "first-stage"}
    needless = given | (set() if "k" in given else {"k-units"})
    if case.stages == 1:
        taken |= dict.fromkeys(for_two_stages, "one stage")
        needless |= {"temperature-by", *(for_two_stages if "stages" in given else ())}
    elif case.by_loading or given & {"split", "first-stage"}:
        needless |= {"split", "first-stage"}
    if not case.depth:
        taken["depth"] = "the depth that its two loadings set"
    if case.by_loading:
        unlimited = ["organic-loading"] if case.area_for_hydraulic_loading else HYDRAULIC_LOADINGS
        taken |= dict.fromkeys(unlimited, "no limit on that loading")
    return {name: default for name, default in taken.items() if name not in needless}
