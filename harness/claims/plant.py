"""What Baker says of his three tables, and of the Southside plant at Oklahoma City."""

from collections.abc import Iterator
from itertools import product

import golden
from harness.claims.verdict import Claim, Instance, judge, near
from harness.layout import series
from harness.programs import FORMULA_TITLES as TITLES
from harness.verification.cells import REFERENCE, Cell, value_of
from harness.verification.tables import computed_tables
from harness.verification.volumes import (
    ECKENFELDER,
    FORMULAS,
    GALLER_GOTAAS,
    NRC,
    TABLE_I_BOD,
    TABLE_I_EFFICIENCY,
    volume,
)
from pyport.formulas import geometry

# Oklahoma's limits for a high-rate filter, as he quotes them in chapter IV.5.
_LIMITS = {"organic loading": (30, 110), "hydraulic loading": (230, 690)}
_LIMITS_IN_WORDS = "30 to 110 lb/d/1000 cu ft, and 230 to 690 gal/d/sq ft"
_STAGES = "first-stage", "second-stage"
_INFERRED = "with the inputs that reproduce the table"


class _Cells:
    """Tables I to III as printed, and as the port computes them."""

    def __init__(self, as_stated: bool) -> None:
        self._cells: dict[tuple[str, ...], Cell] = {
            (cell.table, cell.formula, cell.quantity): cell
            for table in computed_tables(as_stated).values()
            for cell in table.cells
        }

    def _cell(self, *place: str) -> Cell:
        if place not in self._cells:
            raise golden.DamagedError(f"golden/printed/tables.toml lacks Table {', '.join(place)}")
        return self._cells[place]

    def computed(self, table: str, formula: str, quantity: str) -> float:
        return self._cell(table, formula, quantity).computed[REFERENCE]

    def printed(self, table: str, formula: str, quantity: str) -> str:
        return self._cell(table, formula, quantity).printed

    def loadings_outside_limits(self, table: str, formulas: tuple[str, ...]) -> list[str]:
        outside = []
        for formula, stage, (loading, (low, high)) in product(formulas, _STAGES, _LIMITS.items()):
            place = table, formula, f"{stage} {loading}"
            if not low <= self.computed(*place) <= high:
                outside.append(f"{TITLES[formula]}'s {stage} {loading} of {self.printed(*place)}")
        return outside


def claims() -> Iterator[Claim]:
    inferred, stated = _Cells(as_stated=False), _Cells(as_stated=True)
    volumes = golden.load("printed/tables")["III"]["actual"]["Volume"]
    built = float(value_of(volumes[-1]))
    yield _same_depth(inferred, stated)
    yield _table_i_outside_limits(inferred)
    yield _against_the_built_stages(inferred, stated)
    yield _share_of_the_plant(inferred, built)
    yield _recirculation_of_one(stated, built)
    yield _within_limits(inferred, stated)
    yield _galler_gotaas_overloaded(inferred)
    yield _one_stage_against_the_plant(inferred, built)


def _same_depth(inferred: _Cells, stated: _Cells) -> Claim:
    place = "I", ECKENFELDER, "total volume"
    printed, at_six_feet = float(value_of(inferred.printed(*place))), stated.computed(*place)
    one_stage = 1000 * float(
        volume(ECKENFELDER, TABLE_I_EFFICIENCY, bod=TABLE_I_BOD, recirculation=1, depth=6)
    )
    others = series(
        f"{stated.computed('I', each, 'total volume'):,.0f} by {TITLES[each]}"
        for each in (NRC, GALLER_GOTAAS)
    )
    found = f"At 6 ft the least two stages come to {at_six_feet:,.0f} cu ft"
    return judge(
        "By Eckenfelder, the least two stages come to 38,312 cu ft, against 66,992 for one stage "
        "of the same depth and recirculation.",
        where="Chapter IV.5, beside Table I",
        conditions="Table I's, at its stated depth of 6 ft. We allow 1%.",
        instances=[near(at_six_feet, printed, 0.01, found)],
        evidence=f"One stage of 6 ft needs {one_stage:,.0f}. We infer that his two stages were "
        f"run at 4 ft, which gives {inferred.computed(*place):,.0f}. The slip understates his own "
        f"case: the saving is {1 - at_six_feet / one_stage:.0%}, not "
        f"{1 - printed / one_stage:.0%}. The same passage compares the other two formulas, and "
        f"6 ft does give its totals for them: {others}.",
    )


def _table_i_outside_limits(inferred: _Cells) -> Claim:
    outside = inferred.loadings_outside_limits("I", FORMULAS)
    return judge(
        "Some loadings of Table I's optimum designs lie outside Oklahoma's limits.",
        where="Chapter IV.5, after Table I",
        conditions=f"The 12 stage loadings, {_INFERRED}. The limits are {_LIMITS_IN_WORDS}.",
        instances=[Instance(bool(outside), "All 12 are within the limits")],
        evidence=f"{len(outside)} are outside: {series(outside or ['none'])}.",
    )


def _against_the_built_stages(inferred: _Cells, stated: _Cells) -> Claim:
    wanted = {(each, "first-stage"): (0, 25) for each in FORMULAS}
    wanted |= {(each, "second-stage"): (88, 112) for each in (NRC, ECKENFELDER)}
    wanted[GALLER_GOTAAS, "second-stage"] = 175, 200

    def share(cells: _Cells, formula: str, stage: str) -> float:
        return cells.computed("II", formula, f"{stage} % of actual volume")

    first, second = (
        series(f"{share(inferred, each, stage):.1f}%" for each in FORMULAS) for stage in _STAGES
    )
    return judge(
        "For what the Southside plant achieved, every formula asks for a far smaller first stage "
        "than was built. The second stage is within 12% by NRC and Eckenfelder, and nearly double "
        "by Galler-Gotaas.",
        where="Chapter IV.6, beside Table II",
        conditions="Table II, with its stated inputs and with the inferred ones. We take 'far "
        "smaller' as under a quarter, and 'nearly double' as 175 to 200%.",
        instances=(
            Instance(
                low <= share(cells, formula, stage) <= high,
                f"{TITLES[formula]}'s {stage} volume is {share(cells, formula, stage):.1f}% of it",
            )
            for cells, ((formula, stage), (low, high)) in product(
                (inferred, stated), wanted.items()
            )
        ),
        evidence=f"NRC, Eckenfelder and Galler-Gotaas ask for {first} of the first stage, and "
        f"{second} of the second.",
    )


def _share_of_the_plant(inferred: _Cells, built: float) -> Claim:
    said = {NRC: 0.40, ECKENFELDER: 0.40, GALLER_GOTAAS: 0.17}
    found = {each: inferred.computed("III", each, "total volume") / built for each in said}
    return judge(
        "An optimum design needs about 40% of the plant's volume by NRC or Eckenfelder, and 17% "
        "by Galler-Gotaas.",
        where="Chapter IV.6, beside Table III",
        conditions="The plant's conditions of 1965-66, with its own recirculation ratios of .48 "
        "and .29. We allow a tenth of each share.",
        instances=(
            near(found[it], said[it], 0.1, f"{TITLES[it]} needs {found[it]:.0%}") for it in said
        ),
        evidence=f"They need {series(f'{each:.1%}' for each in found.values())}.",
    )


def _recirculation_of_one(stated: _Cells, built: float) -> Claim:
    found = {each: stated.computed("III", each, "total volume") for each in FORMULAS}
    printed = {each: stated.printed("III", each, "total volume") for each in FORMULAS}
    return judge(
        "Table III's volumes are those for a recirculation ratio of 1.0 in both stages.",
        where="Table III's footnote, and chapter IV.6",
        conditions="The three totals, with the stated inputs. We allow 5%.",
        instances=(
            near(
                found[it],
                float(value_of(printed[it])),
                0.05,
                f"At 1.0, {TITLES[it]}'s total is {found[it]:,.0f} cu ft, not {printed[it]}",
            )
            for it in FORMULAS
        ),
        evidence="We infer that he ran the plant's own ratios, .48 and .29. At 1.0 the designs "
        f"would need only {series(f'{each / built:.0%}' for each in found.values())} of the "
        "plant's volume, which strengthens his view that it was larger than it need be.",
    )


def _within_limits(inferred: _Cells, stated: _Cells) -> Claim:
    outside, at_one = (
        it.loadings_outside_limits("III", (NRC, ECKENFELDER)) for it in (inferred, stated)
    )
    loading = inferred.computed("III", NRC, "first-stage organic loading")
    limit = _LIMITS["organic loading"][1]
    return judge(
        "In Table III, no loading by NRC or Eckenfelder lies outside Oklahoma's limits.",
        where="Chapter IV.6, beside Table III",
        conditions=f"The 8 stage loadings, {_INFERRED}. The limits are {_LIMITS_IN_WORDS}. "
        "He says 'none', so all 8 make one case.",
        instances=[Instance(not outside, f"His own table has {series(outside or ['none'])}")],
        evidence=f"The miss is narrow: {8 - len(outside)} of the 8 are within the limits, and "
        f"NRC's first stage is {loading / limit - 1:.0%} over the limit of {limit}. At the "
        f"footnote's recirculation of 1.0, {len(at_one)} would be outside.",
    )


def _galler_gotaas_overloaded(inferred: _Cells) -> Claim:
    first_stage = inferred.computed("III", GALLER_GOTAAS, "first-stage volume") / 1000
    found = {
        "organic loading": float(geometry.organic_loading(25.6, 174, first_stage)),
        "hydraulic loading": float(geometry.hydraulic_loading(25.6, first_stage, 6)),
    }
    times = {name: loading / _LIMITS[name][1] for name, loading in found.items()}
    return judge(
        "In Table III, Galler-Gotaas loads the first stage considerably above Oklahoma's limits.",
        where="Chapter IV.6, beside Table III",
        conditions="Both loadings, worked out from the table's volume at 25.6 mgd and 174 mg/l, "
        "since the printed ones carry Program V's fault. We take 'considerably' as by a quarter.",
        instances=(
            Instance(each >= 1.25, f"The {name} is {each:.2f} times the limit")
            for name, each in times.items()
        ),
        evidence="The organic and hydraulic loadings are "
        f"{series(f'{each:.1f}' for each in times.values())} times the limits.",
    )


def _one_stage_against_the_plant(inferred: _Cells, built: float) -> Claim:
    shares = {
        each: inferred.computed("III", each, "single-stage volume") / built for each in FORMULAS
    }
    described = {each: f"{shares[each]:,.0%} by {TITLES[each]}" for each in FORMULAS}
    return judge(
        "One stage would be larger than the plant by NRC and Galler-Gotaas, but only 68% of it by "
        "Eckenfelder.",
        where="Chapter IV.6, after Table III",
        conditions=f"Table III, {_INFERRED}. We allow 1% of the 68.",
        instances=[
            *(Instance(shares[it] > 1, f"It is {described[it]}") for it in (NRC, GALLER_GOTAAS)),
            near(shares[ECKENFELDER], 0.68, 0.01, f"It is {described[ECKENFELDER]}"),
        ],
        evidence=f"One stage comes to {series(described.values())}.",
    )
