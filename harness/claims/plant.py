"""Test what Baker says of his three tables, and of the Southside plant at Oklahoma City."""

from collections.abc import Iterator
from itertools import pairwise, product
from operator import truediv

import golden
from harness.claims.verdict import Claim, Instance, judge, near, under_both
from harness.claims.words import ABOUT, COMPUTED, MUCH, NEARLY, VERY
from harness.layout import series
from harness.programs import FORMULA_TITLES as TITLES
from harness.verification.cells import REFERENCE, Cell, value_of
from harness.verification.listings import Listings
from harness.verification.tables import computed_tables
from harness.verification.volumes import ECKENFELDER, FORMULAS, GALLER_GOTAAS, NRC, volume
from pyport.formulas import optimum

# Oklahoma's limits for a high-rate filter, as he quotes them in chapter IV.5.
_LIMITS = {"organic loading": (30, 110), "hydraulic loading": (230, 690)}
_LIMITS_IN_WORDS = "The limits are 30 to 110 lb/d/1000 cu ft, and 230 to 690 gal/d/sq ft."
_STAGES = "first-stage", "second-stage"


class _Tables:
    """Tables I to III as printed, and as the port computes them from one set of inputs."""

    def __init__(self, as_stated: bool) -> None:
        tables = computed_tables(as_stated)
        self.southside_volume = float(value_of(tables["III"].actual["Volume"][-1]))
        self.built_stages = [float(value_of(it)) for it in tables["II"].actual["Volume"][:2]]
        self._cells: dict[tuple[str, ...], Cell] = {
            (cell.table, cell.formula, cell.quantity): cell
            for table in tables.values()
            for cell in table.cells
        }

    def _cell(self, *place: str) -> Cell:
        if place not in self._cells:
            raise golden.DamagedError(f"golden/printed/tables.toml lacks Table {', '.join(place)}")
        return self._cells[place]

    def computed(self, table: str, formula: str, quantity: str) -> float:
        """Get our value for a thesis table's cell, corrected if Program V's bug affects it."""
        cell = self._cell(table, formula, quantity)
        return cell.computed[REFERENCE] if cell.right is None else cell.right

    def printed(self, table: str, formula: str, quantity: str) -> str:
        return self._cell(table, formula, quantity).printed

    def inputs(self, table: str, formula: str) -> dict[str, float]:
        """Read the inputs from the deck that computes one formula's part of a thesis table."""
        deck = str(self._cell(table, formula, "total volume").deck)
        return {name: float(it) for name, it in Listings(()).inputs(deck).items()}

    def loadings_within_limits(self, table: str, formulas: tuple[str, ...]) -> Iterator[Instance]:
        """Yield a test case for each stage's loading: is it within Oklahoma's design limits?"""
        for formula, stage, (loading, (low, high)) in product(formulas, _STAGES, _LIMITS.items()):
            found = self.computed(table, formula, f"{stage} {loading}")
            outside = f"{TITLES[formula]}'s {stage} {loading} of {found:,.1f} is outside"
            yield Instance(low <= found <= high, outside, max(found / high, low / found))

    def first_stage_overloads(self, table: str, formulas: tuple[str, ...]) -> dict[str, float]:
        """Divide each first-stage loading by Oklahoma's upper limit for that loading."""
        return {
            f"{TITLES[it]}'s {name}": self.computed(table, it, f"first-stage {name}") / high
            for it, (name, (_, high)) in product(formulas, _LIMITS.items())
        }


def claims() -> dict[int, Claim]:
    inferred, stated = _Tables(as_stated=False), _Tables(as_stated=True)
    judged_twice = {
        37: _table_i_outside_limits,
        38: _against_the_built_stages,
        39: _table_ii_overloaded,
        40: _share_of_the_plant,
        41: _within_limits,
        42: _ratios_as_before,
        43: _galler_gotaas_overloaded,
        44: _one_stage_against_the_plant,
        49: _galler_gotaas_does_not_apply,
    }
    found = {number: under_both(it(inferred), it(stated)) for number, it in judged_twice.items()}
    found[36] = _table_i_volumes(inferred, stated)
    found[45] = _stated_recirculation(inferred, stated)
    found[46] = _more_would_save(stated, "recirculation", (1, 2, 3, 4, 5), FORMULAS)
    found[47] = _more_would_save(stated, "depth", (6, 8, 10), (ECKENFELDER, GALLER_GOTAAS))
    return dict(sorted(found.items()))


def _as_printed(found: float, printed: str, what: str) -> Instance:
    description = f"{what} {found:,.0f} cu ft, not {printed}"
    return near(found, float(value_of(printed)), COMPUTED, description)


def _table_i_volumes(inferred: _Tables, stated: _Tables) -> Claim:
    printed_singles = golden.load("printed/other-figures")["single-stage"]["printed"]
    instances, savings = [], []
    for formula in FORMULAS:
        place = "I", formula, "total volume"
        two = stated.computed(*place)
        deck = stated.inputs("I", formula)
        bod = deck["BODR"] * (1 - deck["P1F"])
        plant = {"flow": deck["Q"], "bod": bod, "depth": deck["D1"], "recirculation": deck["R1"]}
        one = 1000 * float(volume(formula, 1 - deck["BODE"] / bod, **plant))
        instances += [
            _as_printed(two, stated.printed(*place), f"{TITLES[formula]}'s two stages come to"),
            _as_printed(
                one, printed_singles[formula]["volume"], f"{TITLES[formula]}'s one stage is"
            ),
        ]
        savings.append(f"{two:,.0f} against {one:,.0f} ({TITLES[formula]})")
    return judge(
        "Table I's totals, and the single-stage volumes that he sets against them, are for the "
        "same depth and recirculation.",
        where="Chapter IV.5, before Table I",
        pages="100-102",
        conditions="The six volumes, with Table I's stated inputs. Those of one stage are from "
        "the equations, so their last digits may differ from the programs'.",
        instances=instances,
        evidence=f"In cu ft they are {series(savings)}. From our inferred deck, Eckenfelder's "
        f"two stages come to {inferred.computed('I', ECKENFELDER, 'total volume'):,.0f}.",
    )


def _table_i_outside_limits(tables: _Tables) -> Claim:
    outside = [it for it in tables.loadings_within_limits("I", FORMULAS) if not it.holds]
    return judge(
        "Some loadings of Table I's optimum designs lie outside Oklahoma's limits.",
        where="Chapter IV.5, after Table I",
        pages="102-104",
        conditions=f"The 12 stage loadings. {_LIMITS_IN_WORDS}",
        instances=[Instance(bool(outside), "All 12 are within the limits")],
        evidence=f"{len(outside)} of the 12 are outside.",
    )


def _against_the_built_stages(tables: _Tables) -> Claim:
    shares = {
        (formula, stage): tables.computed("II", formula, f"{stage} % of actual volume")
        for stage, formula in product(_STAGES, FORMULAS)
    }

    def instance(formula: str, stage: str) -> Instance:
        share = shares[formula, stage]
        description = f"{TITLES[formula]}'s {stage} volume is {share:.1f}% of what was built"
        if stage == "first-stage":
            return Instance(share <= 100 / MUCH, description)
        if formula == GALLER_GOTAAS:
            return near(share, 200, NEARLY, description)
        return near(share, 100, 0.12, description)

    first, second = (series(f"{shares[it, stage]:.1f}%" for it in FORMULAS) for stage in _STAGES)
    return judge(
        "For what the Southside plant achieved, every formula asks for a much smaller first stage "
        "than was built. The second stage is within 12% by NRC and Eckenfelder, and nearly double "
        "by Galler-Gotaas.",
        where="Chapter IV.6, beside Table II",
        pages="104-109",
        conditions="Table II's six stage volumes, for NRC, Eckenfelder and Galler-Gotaas.",
        instances=(instance(*case) for case in shares),
        evidence=f"they ask for {first} of the first stage, and {second} of the second.",
    )


def _much_above(times: dict[str, float]) -> Iterator[Instance]:
    for name, each in times.items():
        yield Instance(each >= MUCH, f"{name} is {each:.2f} times the limit", -each)


def _table_ii_overloaded(tables: _Tables) -> Claim:
    times = tables.first_stage_overloads("II", FORMULAS)
    return judge(
        "Table II's computed first stages greatly exceed the acceptable loadings.",
        where="Chapter IV.6, after Table II",
        pages="107-109",
        conditions="Both loadings by each formula. We take Oklahoma's limits as acceptable.",
        instances=_much_above(times),
        evidence=f"they are at least {min(times.values()):.1f} times the limits.",
    )


def _whole_percent(found: float, said: float, description: str) -> Instance:
    """Make a test case that holds if ``found`` rounds to the whole percentage Baker ``said``."""
    return near(found, said, 0.005 / said, description)


def _share_of_the_plant(tables: _Tables) -> Claim:
    found = {
        it: tables.computed("III", it, "total volume") / tables.southside_volume for it in FORMULAS
    }
    needs = {it: f"{TITLES[it]} needs {found[it]:.0%}" for it in FORMULAS}
    return judge(
        "An optimum design needs about 40% of the plant's volume by NRC or Eckenfelder, and 17% "
        "by Galler-Gotaas.",
        where="Chapter IV.6, beside Table III",
        pages="107-112",
        conditions="Table III's totals. The 17% must be right to the nearest percent. For it the "
        "scan has 'critical volume', which we read as the plant's actual volume.",
        instances=[
            *(near(found[it], 0.40, ABOUT, needs[it]) for it in (NRC, ECKENFELDER)),
            _whole_percent(found[GALLER_GOTAAS], 0.17, needs[GALLER_GOTAAS]),
        ],
        evidence=f"they need {series(f'{each:.1%}' for each in found.values())}.",
    )


def _within_limits(tables: _Tables) -> Claim:
    instances = list(tables.loadings_within_limits("III", (NRC, ECKENFELDER)))
    return judge(
        "In Table III, no loading by NRC or Eckenfelder lies outside Oklahoma's limits.",
        where="Chapter IV.6, after Table III",
        pages="109-112",
        conditions=f"The 8 stage loadings. {_LIMITS_IN_WORDS} For NRC's first stage his own table "
        f"prints {tables.printed('III', NRC, 'first-stage organic loading')}.",
        instances=instances,
        evidence=f"{sum(it.holds for it in instances)} of the 8 are within them.",
    )


def _ratios_as_before(tables: _Tables) -> Claim:
    def instance(formula: str) -> Instance:
        first, second = (tables.computed("III", formula, f"{it} volume") for it in _STAGES)
        before = tables.printed("I", formula, "volume ratio")
        description = f"{TITLES[formula]}'s is {first / second:.2f}, against Table I's {before}"
        return near(first / second, float(value_of(before)), 0.15, description)

    instances = [instance(NRC), instance(ECKENFELDER)]
    return judge(
        "Table III's ratios of the stages, by NRC and Eckenfelder, lie in the ranges shown before.",
        where="Chapter IV.6, after Table III",
        pages="109-112",
        conditions="The ratios of the computed volumes. His own 0.9 and 1.3 are those of the "
        "inferred inputs. The only range that he gave before is 10 to 15% either side of Table I's "
        "ratio, and we allow 15%.",
        instances=instances,
        evidence="; ".join(each.description for each in instances) + ".",
    )


def _galler_gotaas_overloaded(tables: _Tables) -> Claim:
    times = tables.first_stage_overloads("III", (GALLER_GOTAAS,))
    return judge(
        "In Table III, Galler-Gotaas loads the first stage considerably above Oklahoma's limits.",
        where="Chapter IV.6, after Table III",
        pages="109-112",
        conditions="The organic and the hydraulic loading, worked out from the volume, since the "
        "printed ones carry Program V's fault.",
        instances=_much_above(times),
        evidence=f"they are {series(f'{each:.1f}' for each in times.values())} times the limits.",
    )


def _one_stage_against_the_plant(tables: _Tables) -> Claim:
    shares = {
        it: tables.computed("III", it, "single-stage volume") / tables.southside_volume
        for it in FORMULAS
    }
    described = {each: f"{shares[each]:,.0%} by {TITLES[each]}" for each in FORMULAS}
    return judge(
        "One stage would be larger than the plant by NRC and Galler-Gotaas, but only 68% of it by "
        "Eckenfelder.",
        where="Chapter IV.6, after Table III",
        pages="109-112",
        conditions="Table III's single-stage volumes. Eckenfelder's must round to 68%.",
        instances=[
            *(Instance(shares[it] > 1, f"It is {described[it]}") for it in (NRC, GALLER_GOTAAS)),
            _whole_percent(shares[ECKENFELDER], 0.68, f"It is {described[ECKENFELDER]}"),
        ],
        evidence=f"it comes to {series(described.values())}.",
    )


def _stated_recirculation(inferred: _Tables, stated: _Tables) -> Claim:
    places = {each: ("III", each, "total volume") for each in FORMULAS}
    his, ours = stated.inputs("III", NRC), inferred.inputs("III", NRC)
    changes = series(f"{name} = {it:g}" for name, it in ours.items() if it != his[name])
    ratios = f"{his['R1']} in both stages" if his["R1"] == his["R2"] else "{R1} and {R2}"
    return judge(
        "Table III's volumes are those for the stated inputs, with a recirculation ratio of "
        f"{ratios.format(**his)}.",
        where="Table III's footnote, and chapter IV.6",
        pages="109-112",
        conditions="The three totals, with the stated inputs.",
        instances=(
            _as_printed(stated.computed(*it), stated.printed(*it), f"{TITLES[formula]}'s total is")
            for formula, it in places.items()
        ),
        evidence=f"They are {series(f'{stated.computed(*it):,.0f}' for it in places.values())} cu "
        f"ft. Our inferred deck has {changes or 'the same inputs'}.",
    )


def _more_would_save(
    stated: _Tables, name: str, values: tuple[float, ...], formulas: tuple[str, ...]
) -> Claim:
    bod = stated.inputs("II", NRC)["BOD"]

    def total(formula: str, value: float) -> float:
        deck = stated.inputs("III", formula)
        stages = {"recirculation": (deck["R1"], deck["R2"]), "depth": (deck["D1"], deck["D2"])}
        stages[name] = value, value
        best = optimum(formula, flow=deck["Q"], bod=bod, effluent=deck["BODE"], **stages)
        return round(1000 * float(best.total), -2)

    totals = {(it, value): total(it, value) for it, value in product(formulas, values)}
    ends = series(
        f"{totals[it, values[0]]:,.0f} to {totals[it, values[-1]]:,.0f} ({TITLES[it]})"
        for it in formulas
    )
    return judge(
        f"Greater {name} would lower Table III's total volume.",
        where="Chapter IV.6, after Table III",
        pages="109-112",
        conditions=f"The true optimum for the stated plant, at {name} {series(values)}"
        f"{' ft' * (name == 'depth')}. Each step by each formula is a case. The scan has 'cover' "
        "where we read 'lower'."
        + ("" if NRC in formulas else f" NRC is left out, since he says that it ignores {name}."),
        instances=(
            Instance(
                totals[it, after] < totals[it, before],
                f"From {before} to {after}, {TITLES[it]}'s total goes from "
                f"{totals[it, before]:,.0f} to {totals[it, after]:,.0f} cu ft",
                totals[it, after] / totals[it, before],
            )
            for it, (before, after) in product(formulas, pairwise(values))
        ),
        evidence=f"Over that range the total goes from {ends} cu ft.",
    )


def _galler_gotaas_does_not_apply(tables: _Tables) -> Claim:
    ratios = {"the plant": truediv(*tables.built_stages)}
    for it in FORMULAS:
        ratios[TITLES[it]] = truediv(*(tables.computed("II", it, f"{s} volume") for s in _STAGES))
    *others, its = ratios.values()
    return judge(
        "Table II's ratio of the stages by Galler-Gotaas is very small, so his modified formula is "
        "probably not applicable to the Southside plant.",
        where="Chapter IV.6, after Table II",
        pages="107-109",
        conditions="We test only his ground: whether the formula applies needs measurements. Its "
        "ratio must be very small beside the plant's, and beside each other formula's.",
        instances=(
            Instance(other >= VERY * its, f"That of {name} is only {other / its:.1f} times as much")
            for name, other in zip(ratios, others, strict=False)
        ),
        evidence=f"it is {series(f'{it:.2g} ({name})' for name, it in ratios.items())}.",
    )
