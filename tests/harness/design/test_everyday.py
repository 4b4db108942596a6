"""Everyday questions, through the public functions, each against a calculation of its own."""

import json
import math
import shlex
import subprocess
import sys

import pint
import pytest
from pytest import approx
from scipy.optimize import brentq, minimize_scalar

import harness.design
from harness import InputError
from harness.design import design, rate

PLANT = {"flow": "1 mgd", "bod": 140, "effluent": 15, "recirculation": 1, "depth": "6 ft"}


def nrc_volume(removed, before=0.0):
    """In cu ft, for PLANT: Baker's equations 2 and 10."""
    load, passes = 8.34 * 140 * (1 - before), 2 / 1.1**2
    return 3.147 * load / passes * (removed / (1 - removed) / (1 - before)) ** 2


def second(first):
    return 1 - 15 / 140 / (1 - first)


def test_an_operators_loadings():
    (stage,) = rate(
        flow="1.2 mgd",
        bod=150,
        effluent=25,
        recirculation="0.8 mgd",
        diameter="80 ft",
        depth="6 ft",
    ).stages
    area = math.pi * 40**2
    assert stage.recirculation == approx(0.8 / 1.2)
    assert stage.hydraulic_loading_gal_d_ft2 == approx(1.2e6 / area)
    assert stage.hydraulic_loading_with_recirculation_gal_d_ft2 == approx(2e6 / area)
    assert stage.organic_loading_lb_d_1000ft3 == approx(1.2 * 150 * 8.34 / (area * 0.006))
    assert stage.organic_loading_with_recirculation_lb_d_1000ft3 == approx(
        (1.2 * 150 + 0.8 * 25) * 8.34 / (area * 0.006)
    )
    assert stage.standards["army"]["class"] == "high-rate"


def test_rate_gives_what_the_inputs_allow_where_no_formula_runs(cli):
    done = cli("rate", "--flow", "450,000", "gpd", "--diameter", 80, "ft")
    assert done.status == 0
    assert "hydraulic loading gal/d/sq ft 89.52" in done.prose
    assert "Oklahoma standard-rate (met)" in done.prose
    assert rate(bod=180, effluent=27).measured_efficiency == approx(0.85)
    with pytest.raises(InputError, match="needs the flow"):
        rate(bod=180)


def test_rate_and_design_describe_a_stage_alike():
    sized = design("nrc", **PLANT, stages=2)
    volumes = [f"{each.volume_m3} m3" for each in sized.stages]
    rated = rate("nrc", **PLANT | {"effluent": None}, volume=volumes)
    for ours, theirs in zip(rated.stages, sized.stages, strict=True):
        for name, value in vars(theirs).items():
            assert name == "standards" or getattr(ours, name) == approx(value)


def test_a_load_needs_no_flow_for_nrc():
    rated = rate(bod="1200 lb/d", volume="30000 cu ft")
    (nrc,) = rated.ratings
    assert nrc.efficiency == approx(1 / (1 + 0.0561 * 40**0.5), rel=1e-4)
    assert nrc.stages[0].organic_loading_lb_d_1000ft3 == approx(40)
    assert (nrc.effluent_bod_mg_l, nrc.stages[0].hydraulic_loading_gal_d_ft2) == (None, None)
    sized = design("nrc", bod="1200 lb/d", efficiency="80%")
    assert sized.total_volume_ft3 == approx(3.147 * 1200 * 16)
    with pytest.raises(InputError, match="flow is missing"):
        design("nrc", bod="1200 lb/d", effluent=20)


def test_a_hydraulic_loading_needs_no_flow():
    rated = rate(
        "eckenfelder-plastic", bod=150, depth="2 m", hydraulic_loading="4 m3/m2/d", k=1, n=0.5
    )
    assert rated.effluent_bod_mg_l == approx(150 / math.e)
    assert rated.total_volume_m3 is rated.stages[0].area_m2 is None
    assert "galler-gotaas" in rate(bod=150, depth="2 m", hydraulic_loading="4 m/d").left_out


@pytest.mark.parametrize(
    "change",
    [
        {"recirculation": "100%"},
        {"recirculation": "1 mgd"},
        {"recirculation": "1:1"},
        {"bod": "1167.6 lb/d"},
        {"effluent": "125.1 lb/d"},
    ],
)
def test_other_ways_to_say_the_same(change):
    assert design("nrc", **PLANT | change).total_volume_ft3 == approx(nrc_volume(125 / 140))


def test_pint_quantities():
    unit = pint.get_application_registry().Quantity
    done = design(
        "nrc",
        flow=unit(1e6, "gallon/day"),
        bod=unit(0.14, "kg/m**3"),
        effluent=15,
        recirculation=unit(100, "percent"),
        depth=(unit(6, "ft"), "2 m"),
        temperature=unit(68, "degF"),
    )
    assert (round(done.total_volume_ft3), done.units) == (35_272, "us")
    with pytest.raises(InputError, match="flow: 6 foot is not a flow"):
        design(flow=unit(6, "ft"))


def test_sizing_from_an_organic_loading():
    done = design(flow="5 mgd", bod=140, depth="6 ft", organic_loading="40 lb/d/1000 cu ft")
    assert [each.total_volume_ft3 for each in done.designs] == approx([5 * 140 * 8.34 * 25] * 3)
    assert done.designs[0].efficiency == approx(1 / (1 + 0.0561 * 40**0.5), rel=1e-4)


def test_a_second_stage_is_sized_for_what_the_first_leaves():
    done = design("nrc", **PLANT, organic_loading="60 lb/d/kcf, 20 lb/d/kcf")
    first = 1 / (1 + (0.003147 * 60 / (2 / 1.21)) ** 0.5)
    assert [it.volume_ft3 for it in done.stages] == approx(
        [1167.6 / 0.06, 1167.6 * (1 - first) / 0.02]
    )
    short = design("nrc", **PLANT, organic_loading="60 lb/d/kcf")
    assert any(f"removes {first:.1%}, short of the 89.3%" in each for each in short.warnings)


def test_sizing_from_a_hydraulic_loading():
    plant = {"flow": "6 MLD", "bod": 150, "recirculation": 2}
    assert design(flow="6 MLD", hydraulic_loading="3 m/d").stages[0].area_m2 == approx(2000)
    (stage,) = design(**plant, hydraulic_loading_with_recirculation="30 m/d").stages
    assert stage.area_m2 == approx(600)
    both = {"hydraulic_loading": "3 m/d", "organic_loading": "0.2 kg/m3/d"}
    assert design(**plant, **both).stages[0].depth_m == approx(2.25, rel=1e-3)
    assert design(**plant, **both, depth="3 m").stages[0].volume_m3 == approx(6000)
    assert design(**plant, **both, depth="2 m").stages[0].volume_m3 == approx(4500, rel=1e-3)


def test_equal_volumes_and_their_cost(cli):
    first = brentq(lambda e: nrc_volume(e) - nrc_volume(second(e), e), 0.1, 0.89)
    done = design(**PLANT, split="equal-volume")
    assert done.designs[0].total_volume_ft3 == approx(2 * nrc_volume(first))
    assert done.designs[0].excess_over_optimum == approx(
        2 * nrc_volume(first) / 35_272.3 - 1, abs=1e-5
    )
    for each in done.designs:
        assert each.stages[0].volume_m3 == approx(each.stages[1].volume_m3)
    flags = [f"--{name}={value}" for name, value in PLANT.items()]
    assert "Least possible cu ft 35,272" in cli("design", *flags, "--split", "equal-volume").prose


def test_equal_efficiencies():
    each = 1 - (15 / 140) ** 0.5
    done = design("nrc", **PLANT, split="equal-efficiency")
    assert [it.volume_ft3 for it in done.stages] == approx(
        [nrc_volume(each), nrc_volume(each, each)]
    )


@pytest.mark.parametrize("celsius", [10, 18, 25])
def test_howlands_factor_on_each_stage(celsius):
    factor = 1.035 ** (celsius - 20)

    def total(first):
        return nrc_volume(first / factor) + nrc_volume(second(first) / factor, first)

    low = max(1 - 15 / 140 / (1 - factor), 0) if factor < 1 else 0
    best = minimize_scalar(total, bounds=(low, min(factor, 0.89)), options={"xatol": 1e-10})
    done = design("nrc", **PLANT, stages=2, temperature=celsius, temperature_by="stage")
    assert done.total_volume_ft3 == approx(best.fun)
    volumes = [f"{each.volume_m3} m3" for each in done.stages]
    rated = rate("nrc", **PLANT, volume=volumes, temperature=celsius, temperature_by="stage")
    assert rated.effluent_bod_mg_l == approx(15)


@pytest.mark.parametrize(
    ("flags", "words"), [("", "once to the plant"), ("--temperature-by stage", "to each stage")]
)
def test_the_report_says_how_the_cold_was_allowed_for(flags, words, cli):
    line = f"rate --flow 1mgd --bod 140 --volume 500m3,500m3 --temperature 15 {flags}"
    assert words in cli(*line.split()).prose


def test_a_rate_constant_has_no_hidden_units(cli):
    line = (
        'design --formula germain --flow "15140 m3/d" --bod 125 --effluent 20 --depth 6.1m --k .21'
    )
    loading = (0.21 * 6.1 / math.log(125 / 20)) ** 2
    stated = cli(*shlex.split(line), "--k-units", "m, L/s/m2", "--json").json
    assert stated["total_volume_m3"] == approx(15140 / 86.4 / loading * 6.1)
    assert (stated["k_units"], stated["warnings"]) == ("m, L/s/m2", [])
    assumed = cli(*shlex.split(line))
    assert "k = 0.21, for depth in m and loading in m3/min/m2" in assumed.prose
    assert "far outside any real filter's" in assumed.err


@pytest.mark.parametrize(
    ("name", "constants", "efficiency"),
    [
        ("schulze", {}, 1 - 10 ** -(0.5 * 2 / 8 ** (2 / 3))),
        ("eckenfelder-exponential", {"m": 0.7, "n": 0.4}, 1 - math.exp(-0.5 * 2**0.7 / 8**0.4)),
        ("eckenfelder-general", {}, 1 - 1 / (1 + 0.5 * 2**0.67 / 8**0.5)),
        ("army-plastic", {}, 1 - math.exp(-0.5 * 2 / 8**0.67)),
        ("velz", {"removable": 1}, 0.9),
    ],
)
def test_k_in_the_users_units(name, constants, efficiency):
    bed = {"flow": "800 m3/d", "area": "100 m2", "depth": "2 m"}
    assert rate(name, **bed, k=0.5, k_units="m3/m2/d, m", **constants).efficiency == approx(
        efficiency
    )


def test_frys_constant_for_recirculation():
    """He measured 86.8% at 10 mgad with as much again recirculated."""
    rated = rate("schulze", hydraulic_loading="10 mgad", depth="5 ft", recirculation=1, k=0.943)
    assert round(rated.efficiency, 3) == 0.871


def test_the_army_manual_wants_the_intermediate_clarifier():
    done = design(**PLANT, no_intermediate_clarifier=True, criteria="army")
    assert any("always requires a settling tank" in each for each in done.warnings)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"flow": 1}, "flow: it has no unit"),
        ({"bod": True}, "is not a number"),
        ({"bod": math.nan}, "is not a number"),
        ({"bod": (100, 200)}, "it takes one"),
        ({"split": "halves"}, "'halves' is not optimum, equal-volume or equal-efficiency"),
        ({"split": "equal-volume", "stages": 1}, "is for two stages"),
        ({"split": "equal-volume", "first_stage": 0.5}, "not both"),
        ({"split": "equal-volume", "organic_loading": "1 kg/m3/d"}, "no split can be chosen"),
        ({"efficiency": 0.5}, "not both"),
        ({"stages": 2, "temperature": 5, "temperature_by": "stage"}, "no volume remove more than 83.8%"),
        ({"formula": "army-plastic", "k_units": "m, m/d"}, "no k is given"),
        ({"formula": "germain", "k": 0.2, "k_units": "L/s/m2"}, "no unit of length"),
        ({"formula": "germain", "k": "0.2 (L/s)^.5/m2"}, "--k-units"),
    ],
)  # fmt: skip
def test_bad_arguments(change, words):
    with pytest.raises(InputError, match=words):
        design(**{"formula": "nrc"} | PLANT | change)


def test_two_numbers_are_not_joined_into_one(cli):
    assert "is two numbers" in cli("design", "--bod", 140, 150).err
    assert "quotation marks" in cli("fit", "fry1960-daily", "--depth", 5, "ft").err


def test_the_json_is_the_result(cli):
    flags = [f"--{name}={value}" for name, value in PLANT.items()]
    printed, done = cli("design", "--formula=nrc", *flags, "--json").json, design("nrc", **PLANT)
    stage = printed.pop("stages")[0]
    for holder, keys in (done, printed), (done.stages[0], stage):
        assert json.loads(json.dumps({key: getattr(holder, key) for key in keys})) == keys


def test_the_functions_are_not_shadowed_by_modules():
    assert all(callable(getattr(harness.design, name)) for name in harness.design.__all__)


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys, harness.design; print({'numpy', 'pint', 'scipy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-Pc", code], text=True) == "set()\n"


def test_the_report_of_two_stages(cli, file_regression):
    line = "rate --flow 2000m3/d --bod 150 --diameter 16m,18m --depth 2m --recirculation 1"
    file_regression.check(cli(*line.split()).out)


def test_a_limit_that_is_missed_is_not_printed_as_if_it_were_met(cli):
    plant = "rate", "--flow", "4000 m3/d", "--area", "300 m2", "--depth"
    assert "depth > 1.829" in cli(*plant, "1.83 m").out
    assert "depth > 1.83," in cli(*plant, "2 m").out


def test_a_formula_goes_by_its_authors_names():
    done = design("Galler and Gotaas", flow="1 mgd", bod=140, effluent=30)
    assert done.formula == "galler-gotaas"


def test_a_loading_that_lacks_its_day_is_told_so():
    with pytest.raises(InputError, match="write lb/1000 ft3/d"):
        design(flow="1 mgd", bod=140, organic_loading="25 lb/1000 ft3")


QUIZ = {"flow": "2000 m3/d", "bod": 300, "depth": "2 m", "recirculation": 4}


@pytest.mark.parametrize(
    "name", ["eckenfelder-plastic", "eckenfelder-exponential", "germain", "army-plastic", "velz-recirculation"]
)  # fmt: skip
def test_recirculation_in_the_loading(name):
    """A public course's quiz: one pass leaves .327, and the plant .09."""
    terms = QUIZ | {"k": 3.846, "n": 0.459, "k_units": "m, m/d", "recirculation_in_loading": True}
    once = math.exp(-3.846 * 2 / (5 * 2000 / 150) ** 0.459)
    rated = rate(name, **terms, area="150 m2")
    assert (round(once, 3), rated.warnings, rated.recirculation_in_loading) == (0.327, [], True)
    assert rated.effluent_bod_mg_l == approx(300 * once / (5 - 4 * once))
    assert "loading used is that with recirculation" in " ".join(str(rated).split())
    assert design(name, **terms, effluent=rated.effluent_bod_mg_l).stages[0].area_m2 == approx(150)


def test_the_default_loading_stays_and_is_named(cli):
    rated = rate("eckenfelder-plastic", **QUIZ, area="150 m2", k=3.846, n=0.459)
    assert round(rated.effluent_bod_mg_l, 1) == 6.2
    assert "the plant's flow alone" in " ".join(str(rated).split())
    line = "rate --formula all --flow 1mgd --bod 140 --area 400m2 --depth 2m --recirculation 1 --k schulze=.9 --json"
    plain, counted = (cli(*line.split(), *it).json for it in ([], ["--recirculation-in-loading"]))
    pairs = zip(plain["ratings"], counted["ratings"], strict=True)
    changed = [one["formula"] for one, other in pairs if one["efficiency"] != other["efficiency"]]
    assert changed == ["velz-recirculation", "army-plastic"]
    assert "nrc: it takes no recirculation-in-loading, which was left out" in counted["warnings"]
