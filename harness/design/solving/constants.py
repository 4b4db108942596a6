"""Choose a formula's constants, the user's or the published ones, and convert their units."""

from harness.design.quantities.case import Case
from harness.design.quantities.inputs import K_EXAMPLES, K_KINDS, split_k_units
from harness.design.quantities.remarks import Floats
from harness.design.quantities.units import conversion
from harness.design.solving.methods import METHODS
from harness.errors import InputError

_SCHULZE_EXPONENT = 2 / 3


def stated_constants(name: str, case: Case) -> dict[str, Floats]:
    """Collect formula ``name``'s constants, given or else published. Raises if one is missing."""
    defaults, given = METHODS[name].constants, case.constants
    missing = [each for each, default in defaults.items() if default is None and each not in given]
    if missing:
        raise InputError(f"it needs {' and '.join(missing)}, which its source leaves to the user")
    if name == "germain" and ("k-depth" in given) != ("x" in given):
        raise InputError("the depth correction needs both k-depth and x")
    return {
        each: given[each] if each in given or default is None else case.filled(default)
        for each, default in defaults.items()
    }


def constants_for(name: str, case: Case) -> dict[str, Floats]:
    """Collect the constants of formula ``name``, with the rate constant k in the formula's units.

    The conversion keeps k D**m / q**n unchanged, where D is the depth and q the hydraulic loading.
    """
    constants = stated_constants(name, case)
    own_units = METHODS[name].k_units
    if not (case.k_units and own_units):
        return constants
    exponents = constants.get("m", 1.0), -constants.get("n", _SCHULZE_EXPONENT)
    for own, users, kind, exponent in zip(
        own_units, units_of_k(name, case), K_KINDS, exponents, strict=False
    ):
        users_in_one_of_own = conversion(own, kind).scale / conversion(users, kind).scale
        constants["k"] = constants["k"] * users_in_one_of_own**exponent
    return constants


def units_of_k(name: str, case: Case) -> tuple[str, ...]:
    """Return the units of depth and loading that formula ``name``'s rate constant is given in."""
    own_units = METHODS[name].k_units
    if not (case.k_units and own_units):
        return own_units
    if "k" not in case.constants:
        raise InputError("k-units is given, but no k is given: the units are for your own k")
    typed = split_k_units(case.k_units)
    for kind in K_KINDS[: len(own_units)]:
        if kind not in typed:
            raise InputError(f"k-units gives no unit of {kind}: write both, {K_EXAMPLES}")
    return tuple(typed[kind] for kind in K_KINDS[: len(own_units)])
