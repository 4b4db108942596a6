"""The drawing of the beds: it is to scale, and its sizes are the run's."""

import math
import re
from xml.etree import ElementTree

import pytest

from harness.book.bed_layout import WIDTH, LastRun
from harness.book.deck_page import deck_page
from harness.book.rendering import part
from harness.programs import get_program

PLANT = "200,20,.75,2,0,8,20"


def final_scene(program, cards, last_run=None, explained=True):
    page = deck_page(get_program(program), "", cards, last_run)
    svg = str(part("beds.html").beds(page, explained)).replace(" hidden", "")
    return ElementTree.fromstring(svg)[-1]


def feet_across(scene, kind):
    """The diameters of the last picture's circles of one kind, as measured by the scale bar."""
    bar = float(re.search(r"h([\d.]+)", scene.find("*[@class='scale-bar']").get("d"))[1])
    feet = float(scene.find("text").text.split()[0].replace(",", ""))
    circles = scene.findall("*[@class='picture']")[-1].findall(f".//circle[@class='{kind}']")
    return [2 * float(each.get("r")) * feet / bar for each in circles]


def words(scene):
    return [each.text for each in scene.findall("*[@class='picture']")[-1].iter("text")]


def test_program_i_has_three_beds_and_the_diameter_that_it_prints():
    scene = final_scene(1, PLANT)
    # Baker's program prints the first two. The third is that of his area, 40,284 sq ft.
    assert feet_across(scene, "bed") == pytest.approx([156.1, 61.4, 226.5], rel=0.002)
    assert feet_across(scene, "as-printed") == pytest.approx([12.7], rel=0.01)
    assert "18 times too small" in words(scene)
    assert "18 times too small" not in words(final_scene(1, PLANT, explained=False))


def test_the_last_run_is_an_outline_at_the_same_scale():
    first = deck_page(get_program(1), "", PLANT).scenes[-1].as_last_run
    doubled = PLANT.replace(".75", "1.5")
    assert deck_page(get_program(1), "", doubled, first).scenes[-1].scale == first.scale
    scene = final_scene(1, doubled, first)
    assert feet_across(scene, "last-run") == pytest.approx([156.1, 61.4, 226.5], rel=0.002)
    assert feet_across(scene, "bed")[0] == pytest.approx(156.1 * 2**0.5, rel=0.002)


def test_each_stage_has_its_own_depth(cards):
    page = deck_page(get_program(2), "", cards("program2-unequal-depths"))
    result = page.run.data_sets[0].results[-1]
    nrc = page.scenes[-1].pictures[-1].groups[0]
    volumes = [math.pi / 4 * bed.diameter**2 * bed.depth / 1000 for bed in nrc.beds]
    assert [bed.depth for bed in nrc.beds] == [4, 8]
    assert volumes == pytest.approx([result["VNRC1"], result["VNRC2"]])


def test_program_vs_printed_loadings_stand_under_the_refused_step(cards):
    shown = words(final_scene(5, cards("program5-table3")))
    kept, refused = shown[: shown.index("Refused")], shown[shown.index("Refused") :]
    assert {"124.8", "299.8"} <= set(kept)  # Table III's volume, and the loading that fits it.
    assert {"153.4", "243.8"} <= set(refused)
    assert "243.8" not in words(final_scene(5, cards("program5-table3"), explained=False))


@pytest.mark.parametrize(
    ("deck", "names"),
    [
        ("program3-too-few-steps", ["Kept"]),
        ("program4-start-past-optimum", ["Kept", "Refused"]),
        ("program5-stale-values", ["Refused"]),  # The kept step of another plant is not drawn.
    ],
)
def test_how_a_search_ends(cards, deck, names):
    page = deck_page(get_program(deck[7]), "", cards(deck))
    assert [group.name for group in page.scenes[-1].pictures[-1].groups] == names


@pytest.mark.parametrize("last_run", [None, LastRun(0, [0, 0, 0]), LastRun(1e9, [1e9, 1, 1])])
@pytest.mark.parametrize(
    "plant",
    ["200,20,.75,2,0,0,20", "200,20,0,2,0,8,20", "200,.1,99999,0,0,.1,1", "20,19,.001,4,0,99,20"],
)
def test_any_plant_fits_the_picture(plant, last_run):
    (scene,) = deck_page(get_program(1), "", plant, last_run).scenes
    for group, centre in zip(scene.pictures[0].groups, scene.centres, strict=True):
        radius = group.beds[0].diameter * scene.scale / 2
        assert radius <= centre <= WIDTH - radius
    assert 40 < scene.bar_feet * scene.scale <= 110
