"""The net: a figure far outside any real plant's gets a warning, and an ordinary plant none."""

import itertools

import pytest

import golden
from harness.design import batch, design, fit, rate

FAR = "far outside any real filter's"
PLANT = {"flow": "1 mgd", "bod": 140, "effluent": 30, "depth": "6 ft"}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"flow": "1.5 gpd"}, "the flow, 1.5e-06 mgd"),
        ({"flow": "1500000 mgd"}, "the flow, 1,500,000 mgd"),
        ({"bod": 14_000, "effluent": 3000}, "the BOD, 14,000 mg/l"),
        ({"effluent": 0.85}, "the effluent BOD, 0.85 mg/l"),
        ({"effluent": None, "efficiency": "0.85%"}, "the removal, 0.85%"),
        ({"primary_removal": "0.3%"}, "the primary removal, 0.3%"),
        ({"depth": "1800 m"}, "the depth, 5,906 ft"),
        ({"depth": "6 ft, 6 in"}, "the depth, 0.5 ft"),
        ({"recirculation": 150}, "the recirculation, 150,"),
        ({"recirculation": "1.5%"}, "the recirculation, 0.015,"),
        ({"temperature": "68 C"}, "the temperature, 68 C"),
        ({"organic_loading": "25 kg/m3/d"}, "the organic loading, 1,561 lb"),
        ({"organic_loading": "0.6 lb/d/kcf"}, "the organic loading, 0.6 lb"),
        ({"hydraulic_loading": "400 gpm/sf"}, "the hydraulic loading, 576,000 gal"),
        ({"temperature": 13}, "nrc: the organic loading"),
    ],
)
def test_design_and_each_row_of_a_batch_name_the_figure(change, words, saved):
    plant = {name: value for name, value in (PLANT | change).items() if value is not None}
    assert any(words in each and FAR in each for each in design("nrc", **plant).warnings)
    if "loading" in "".join(change):
        del plant["effluent"]
    cells = ",".join(f'"{each}"' for each in plant.values())
    done = batch(saved(f"{','.join(plant)}\n{cells}"), formula="nrc")
    assert words in done.rows[0][-2]
    assert words in done.warnings[-1]


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"flow": "1 mgd", "diameter": "80 in"}, "the hydraulic loading"),
        ({"flow": "1 mgd", "bod": 140, "volume": "30 cu ft"}, "the organic loading"),
        ({"flow": "1 mgd", "bod": 140, "volume": ("900 m3", "900 L")}, "the organic loading"),
        ({"volume": "900 m3", "area": "5 m2"}, "the depth"),
        ({"diameter": "30 km"}, "the area"),
        ({"bod": "1 g/d"}, "the BOD load"),
        ({"formula": "schulze", "k": 30, "hydraulic_loading": "10 mgad", "depth": "6 ft"}, "k-units"),
    ],
)  # fmt: skip
def test_rate_names_the_figure(inputs, words):
    assert any(words in each and FAR in each for each in rate(**inputs).warnings)


def test_fit_names_the_figure_and_its_rows(saved):
    found = fit(saved("Load (m3/m2/s),Depth (m),Efficiency\n10,2,.8\n20,2,.7"))
    assert found.warnings[0].startswith("row 2 (and 1 more row): the hydraulic loading, 864,000")
    assert found.warnings[-1].startswith("the K,")
    for each in (golden.ROOT / "measurements").glob("fry*.csv"):
        assert FAR not in str(fit(each).warnings)


def test_galler_gotaas_alone_is_named_as_the_cause_of_a_vast_size():
    plant = PLANT | {"bod": 200, "effluent": 20}
    assert "the formula is far from its data" in design("galler-gotaas", **plant).warnings[0]
    assert FAR not in str(design(**plant).warnings)


@pytest.mark.parametrize("formula", ["nrc", None])
def test_no_ordinary_plant_from_a_village_to_a_great_city(formula, saved):
    plants = itertools.product([5, 500, 5e4, 5e6], [90, 150, 300], [15, 30], [0, 1, 4], [1, 2, 7], [1, 2])  # fmt: skip
    rows = "\n".join(",".join(map(str, each)) for each in plants)
    done = batch(saved(f"flow (m3/d),bod,effluent,recirculation,depth (m),stages\n{rows}"), formula=formula)  # fmt: skip
    assert (done.designed, done.warnings) == (432, [])
