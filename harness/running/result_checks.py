"""Check each result that a program prints, and warn if it is impossible or not the optimum."""

import math
from collections.abc import Mapping
from typing import Any

from harness.programs import Program
from harness.running.true_optimum import optimum_for
from harness.running.warnings import Blame, Warnings

# The FORMAT of the WRITE at which each program has a whole result in hand.
RESULT_FORMAT = {1: 320, 2: 280, 3: 300, 4: 300, 5: 300}

_POUNDS_PER_MGD_MG_L = 8.34
_NO_TOTAL_YET = 9999999.0

_Variables = dict[str, float]  # The port's variables, under Baker's names.


def _is_near(held: _Variables, right: dict[str, float]) -> bool:
    """Tell whether a search found the true optimum, to one step of efficiency and 1% of volume.

    ``held`` has the search's variables, and ``right`` has their values at the optimum.
    """
    return abs(right["AP2"] - held["AP2"]) <= abs(held["DP2F"]) and held["VT"] <= 1.01 * right["VT"]


class ResultChecks:
    def __init__(self, program: Program, warnings: Warnings) -> None:
        self._program, self._warnings = program, warnings
        self._data_set = 0

    def check(self, variables: Mapping[str, Any], data_set: int) -> None:
        """Warn about the result just printed. ``variables`` are the port's local variables."""
        self._data_set = data_set
        # As plain floats, so that nothing here is computed in the machine's arithmetic.
        held = {k.upper(): float(it) for k, it in variables.items() if isinstance(it, int | float)}
        if self._program.number == 1:
            self._single_stage(held)
        elif self._program.number == 2:
            self._two_stages(held)
        else:
            self._search(held)

    def _warn(self, code: str, message: str, blame: Blame = Blame.NONE, /, **right: float) -> None:
        self._warnings.add(code, message, self._data_set, blame, **right)

    def _is_first(self, code: str, subject: str) -> bool:
        return self._warnings.is_first(code, self._data_set, subject)

    def _efficiencies(self, held: _Variables, *names: str) -> None:
        for name in names:
            # A hair below 0 is the rounding of a stage that has nothing left to remove.
            if not -1e-6 < held[name] < 1 and self._is_first("impossible-efficiency", name):
                meaning = self._program.variables[name].meaning.lower()
                self._warn(
                    "impossible-efficiency",
                    f"{name} ({meaning.replace('bod', 'BOD')}) is {held[name]:.2%}, but must be "
                    "from 0 to under 100%: the volumes that follow from it mean nothing",
                    Blame.RESULT,
                )

    def _single_stage(self, held: _Variables) -> None:
        self._efficiencies(held, "PTF")
        if 0 < held["AGSF"] < math.inf:
            diameter = 2 * math.sqrt(held["AGSF"] / math.pi)
            self._warn(
                "known-fault",
                f"the Galler-Gotaas diameter lacks pi and a factor of 1000: "
                f"{held['DTRG']:.1f} ft is printed, and {diameter:.1f} ft is right",
                DTRG=diameter,
            )

    def _two_stages(self, held: _Variables) -> None:
        self._efficiencies(held, "P2F", "P3F")
        if held["P2F"] == 0 and self._is_first("known-fault", "QAE1"):
            self._warn(
                "known-fault",
                "Eckenfelder's sequence has no guard for a first-stage efficiency of 0; "
                "there is no first stage, so its volume and loadings should be 0",
                Blame.RESULT,
                QAE1=0.0,
                WVE1=0.0,
                VE1=0.0,
            )
        if held["D1"] != held["D2"] and held["D1"]:
            loading = held["QANRC2"] * held["D2"] / held["D1"]
            self._warn(
                "known-fault",
                f"at P2 = {held['P2F']:.1%} and P3 = {held['P3F']:.1%}, NRC's second-stage Q/A "
                f"uses the first stage's depth: {held['QANRC2']:.3f} is printed, "
                f"and {loading:.3f} is right",
                QANRC2=loading,
            )

    def _search(self, held: _Variables) -> None:
        self._efficiencies(held, "PTF")
        if held["TV"] == _NO_TOTAL_YET and held["VT"] != _NO_TOTAL_YET:
            cause = (
                f"its first total, {held['TVT']:,.0f}, is not below 9999999"
                if "TVT" in held and not held["TVT"] <= _NO_TOTAL_YET
                else "it made no pass"
            )
            printed = (
                "the previous answer" if held["VT"] else "zeros, from storage that it never set"
            )
            self._missed_optimum(
                "stale-answer", held, f"accepted no step ({cause}) and printed {printed}"
            )
            return
        self._efficiencies(held, "AP2", "P3F")
        if held["TVT"] <= held["TV"]:
            self._missed_optimum("no-minimum", held, "used its last step without finding a minimum")
            return
        if math.isnan(held["TVT"]):
            self._missed_optimum("no-minimum", held, "stopped at a total that is not a number")
        elif held["I"] == 2:
            self._missed_optimum(
                "no-minimum", held, "saw the volume rise at once, and found no minimum", True
            )
        if self._program.number == 5:
            self._late_loadings(held)

    def _missed_optimum(
        self, code: str, held: _Variables, what: str, unless_near: bool = False
    ) -> None:
        right = self._true_optimum(held) if self._warnings.has_room(code) else {}
        if unless_near and right and _is_near(held, right):
            return
        message = f"for BODE = {held['BODE']:g} the search {what}"
        if right:
            message += (
                f"; it shows a total of {held['VT']:.3f}, and the true optimum is "
                f"{right['VT']:.3f}, at a first-stage efficiency of {right['AP2']:.4f}"
            )
        self._warn(code, message, **right)

    def _true_optimum(self, held: _Variables) -> dict[str, float]:
        try:
            best = optimum_for(self._program.number, held)
        except ValueError:
            return {}
        return {"AP2": best.e1, "P3F": best.e2, "V1": best.v1, "V2": best.v2, "VT": best.total}

    def _late_loadings(self, held: _Variables) -> None:
        if not (held["V1"] and held["V2"]):
            return
        load = held["BOD"] * held["Q"] * _POUNDS_PER_MGD_MG_L
        right = {
            "QAG1": held["Q"] * held["D1"] / held["V1"],
            "QAG2": held["Q"] * held["D2"] / held["V2"],
            "WVG1": load / held["V1"],
            "WVG2": load * (1 - held["AP2"]) / held["V2"],
        }
        self._warn(
            "known-fault",
            f"for BODE = {held['BODE']:g} the stage loadings are those of the step that the "
            "search refused; at the step that it kept, Q/A is {QAG1:.3f} and {QAG2:.3f}, "
            "and W/V is {WVG1:.3f} and {WVG2:.3f}".format(**right),
            **right,
        )
