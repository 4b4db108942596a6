import shlex

import pytest
from pytest import approx

from harness.design.solving.methods import METHODS

TABLE_I = (
    '--flow "1 mgd" --bod 200 --primary-removal 30% --effluent 15 --recirculation 1 --depth "6 ft"'
)
ARMY = '--formula nrc --flow "3 mgd" --bod 175 --efficiency 75% --recirculation 2 --depth "6 ft" --filters 2'
CONSTANTS = {
    "schulze": "--k .3",
    "eckenfelder-exponential": "--k .5 --n .5",
    "eckenfelder-plastic": "--k 2.36 --n .5",
    "germain": "--k .05 --k-depth 6m --x .3",
}


@pytest.fixture
def ask(cli):
    def run(line):
        done = cli(*shlex.split(line), "--json")
        assert done.status == 0, done.err
        return done.json

    return run


def test_one_stage_by_all_three_gives_the_thesiss_volumes(ask):
    totals = [each["total_volume_ft3"] for each in ask(f"design {TABLE_I}")["designs"]]
    assert totals == approx([154_377, 66_992, 2_448_494], rel=1e-5)  # His digits are chopped.


def test_a_fixed_split_gives_table_i(ask):
    stages = ask(f"design {TABLE_I} --formula galler-gotaas --first-stage .74")["stages"]
    assert [round(each["volume_ft3"]) for each in stages] == [6975, 14636]
    assert [round(each["organic_loading_lb_d_1000ft3"], 1) for each in stages] == [167.4, 20.7]
    assert [round(each["hydraulic_loading_gal_d_ft2"]) for each in stages] == [860, 410]


def test_the_armys_example(ask):
    found = ask(f"design {ARMY} --criteria army")
    (stage,) = found["stages"]
    assert round(found["total_volume_ft3"] / 43560, 2) == 1.37
    assert stage["diameter_ft"] == approx(80, abs=0.6)
    assert stage["ventilation"]["grating_ft2"] == approx(stage["area_ft2"] / 250)
    assert stage["ventilation"]["underdrain_slots_ft2"] == approx(stage["area_ft2"] * 0.15)
    army = found["army"]
    assert (army["recommended_recirculation"], army["clarifier_tanks"]) == (2, 2)
    assert army["clarifier_area_ft2"] == approx(9e6 / 700)
    assert army["dosing_tank_volume_ft3"] == approx(3e6 / 360 / 7.48052, rel=1e-6)


def test_a_small_plant_with_a_known_peak(ask):
    line = 'design --flow "0.1 mgd" --peak-flow "0.15 mgd" --bod 320 --primary-removal .5 --effluent 20'
    army = ask(f"{line} --stages 2 --criteria army")["army"]
    assert (army["recommended_recirculation"], army["clarifier_tanks"]) == (1.5, 1)
    assert army["clarifier_area_ft2"] == approx(1e5 / 300)


def test_only_the_armys_hydraulic_loading_counts_recirculation(ask):
    (stage,) = ask(f"design {ARMY}")["stages"]
    oklahoma, army = (stage["standards"][name] for name in ("oklahoma", "army"))
    assert (oklahoma["class"], army["class"]) == ("high-rate", None)
    assert army["checks"][0]["value_gal_d_ft2"] == approx(
        3 * oklahoma["checks"][0]["value_gal_d_ft2"]
    )
    assert army["checks"][1]["value_kg_d_m3"] == oklahoma["checks"][1]["value_kg_d_m3"]
    assert [each["standing"] for each in army["checks"]] == ["above", "above", "within", "within"]


def test_the_same_plant_in_us_and_si_units(ask, cli):
    plant = "design --bod 140 --effluent 15 --recirculation 1,2"
    us = f'{plant} --flow "1 mgd" --depth "4 ft,8 ft" --temperature "77 F"'
    si = f'{plant} --flow "3785.411784 m3/d" --depth "1.2192 m,2.4384 m" --temperature "25 C"'
    for left, right in zip(ask(us)["designs"], ask(si)["designs"], strict=True):
        assert [it["volume_m3"] for it in left["stages"]] == approx(
            [it["volume_m3"] for it in right["stages"]], rel=1e-9
        )
    assert (
        cli(*shlex.split(si)).out
        == cli(*shlex.split(us), "--units", "SI").out
        != cli(*shlex.split(us)).out
    )


@pytest.mark.parametrize("split", ["", "--stages 2", "--first-stage .5"])
@pytest.mark.parametrize("name", [name for name, each in METHODS.items() if each.sizes])
def test_rate_undoes_design(name, split, ask, cli):
    plant = f'--formula {name} --flow "2 mgd" --bod 140 --depth "7 ft" --recirculation .5 --temperature 17 {CONSTANTS.get(name, "")}'
    if split and (
        METHODS[name].stages == 1 or (split == "--stages 2" and not METHODS[name].volume)
    ):
        assert cli("design", *shlex.split(f"{plant} --effluent 25 {split}")).status == 2
        return
    stages = ask(f"design {plant} --effluent 25 {split}")["stages"]
    volumes = ",".join(f"{each['volume_m3']} m3" for each in stages)
    rated = ask(f'rate {plant} --volume "{volumes}"')
    assert rated["effluent_bod_mg_l"] == approx(25)
    assert [it["efficiency"] for it in rated["stages"]] == approx(
        [it["efficiency"] for it in stages]
    )


@pytest.mark.parametrize(
    ("line", "efficiency"),
    [
        (
            'nrc --flow "2000 m3/d" --bod 150 --volume "1500 m3" --recirculation 1',
            1 / (1 + 0.4432 * (0.2 * 1.21 / 2) ** 0.5),
        ),
        (
            'eckenfelder-plastic --flow "600 m3/d" --area 150m2 --depth 2m --k 2.36 --n .5 --recirculation 2',
            0.9664,
        ),
        ('schulze --flow "13.7 mgd" --area "1 acre" --depth 5ft --k 1.49', 0.95),
        ('army-plastic --flow "100 gpm" --area "100 ft2" --depth 20ft', 1 - 2.718282**-1.76),
        ('velz-recirculation --flow "1 m3/min" --area "400 m2" --depth 2m', 1 - 2.718282**-0.8),
        (
            'germain --flow "4 m3/min" --area "100 m2" --depth 1.5m --k .05 --k-depth 6m --x .5',
            1 - 2.718282**-0.75,
        ),
        ("velz --depth 2ft --k .1505 --removable 78.4%", 0.392),
        (
            'stack --depth 2ft --k .30103 --removable 1 --flow 1mgd --bod 100 --saturation "83.4 lb/d"',
            0.1,
        ),
        ("rankin --recirculation 0,2", 0.875),
        ('nrc --flow 1mgd --bod 100 --volume "1 ft3,5249 ft3" --no-intermediate-clarifier', 0.75),
    ],
)
def test_rate_in_each_formulas_own_units(line, efficiency, ask):
    assert ask(f"rate --formula {line}")["efficiency"] == approx(efficiency, abs=2e-4)


def test_rate_all_compares_what_the_inputs_allow(ask):
    found = ask(
        'rate --formula all --flow 1mgd --bod 100 --volume "9000 ft3" --depth 6ft --k schulze=.3 --n .5'
    )
    assert set(found["left_out"]) == {
        "velz",
        "stack",
        "germain",
        "eckenfelder-exponential",
        "eckenfelder-plastic",
    }
    assert len(found["ratings"]) == len(METHODS) - 5
    assert any("--n was not used" in each for each in found["warnings"])


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("--formula eckenfelder --bod 151 --effluent 20", "below 150 mg/l"),
        ("--formula galler-gotaas --bod 100 --effluent 20 --temperature 33", "2.3 to 32 C"),
        (
            "--formula galler-gotaas --bod 100 --effluent 60 --recirculation 2",
            "more recirculation needs more",
        ),
        ("--formula galler-gotaas --bod 100 --effluent 90 --stages 2", "one stage alone"),
        ("--formula nrc --bod 100 --effluent 20 --recirculation 9", "past a recirculation of 8"),
        ("--bod 100 --effluent 20 --no-intermediate-clarifier", "50% is a custom"),
    ],
)
def test_warnings(line, words, ask):
    assert any(words in each for each in ask(f"design --flow 1mgd --depth 6ft {line}")["warnings"])


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("design --flow 1 --bod 100 --effluent 20", "--flow: it has no unit"),
        ("design --flow 1mgd --bod 100", "the effluent is missing"),
        ("design --flow 1mgd --bod 100 --effluent 120", "must be below the filters' influent"),
        (
            "design --flow 1mgd --bod 100 --effluent 10 --formula nrc --temperature 10",
            "no volume remove more than 70.9%",
        ),
        (
            "design --flow 1mgd --bod 100 --effluent 50 --first-stage 60%",
            "leaves nothing for the second",
        ),
        (
            "design --flow 1mgd --bod 100 --effluent 50 --stages 1 --recirculation 1,2",
            "stages is 1",
        ),
        ("design --flow 1mgd --bod 100 --effluent 50 --formula velz", "sizes nothing"),
        ("design --flow 1mgd --bod 100 --effluent 50 --formula schulze", "needs k"),
        ("design --flow 1mgd --bod 100 --effluent 50 --formula nrcc", "no formula 'nrcc'"),
        ("rate --flow 1mgd --bod 100 --volume 1m3 --formula eckenfelder", "needs the depth"),
        ("rate --flow 1mgd --bod 100 --volume 1L --depth 6ft --formula galler-gotaas", "too small"),
        ("rate --flow 1mgd --bod 100 --volume 9000m3 --temperature 30 --formula nrc", "past 100%"),
        ("rate --flow 1mgd --volume 9m3 --area 3m2 --depth 2m", "give the size once"),
    ],
)
def test_an_impossible_request_names_its_cause(line, words, cli):
    done = cli(*shlex.split(line))
    assert (done.status, done.out) == (2, "")
    assert words in done.err


def test_the_report(cli, file_regression):
    done = cli(*shlex.split(f"design {TABLE_I} --stages 2 --criteria army"))
    assert max(map(len, done.out.splitlines())) <= 80
    file_regression.check(done.out)
