"""``infer`` on figures with a misprint."""

import pytest

from harness.inference import misprints, report, search
from harness.inference.decks import infer

PLANT = "200,20,1,2,0,8,20"
TABLE_II = "VNRC1=40.843 VNRC2=1155.292 VE1=20.473 VE2=1172.979 VG1=3.085"


@pytest.fixture(autouse=True)
def short_searches(monkeypatch):
    """Programs I and II are smooth, so a few starts find all that there is."""
    monkeypatch.setattr(search, "_MOST_ROUNDS", 1)
    monkeypatch.setattr(search, "_STARTS_FOR_EACH_UNKNOWN", 4)
    monkeypatch.setattr(misprints, "_STARTS", 30)


def table_ii(cli, figures, *flags):
    words = f"infer 2 program2-table2-stated --free Q,R1,R2 --match {figures}"
    return cli(*words.split(), *flags)


def test_one_wrong_digit_is_named_and_mended(cli):
    done = table_ii(cli, f"{TABLE_II} VG2=2438.971", "--json")
    found = done.json
    assert (done.status, found["suspects"], found["spare_figures"]) == (1, ["VG2"], 3)
    (mended,) = found["corrections"]
    assert mended["should_be"] == "2488.971"
    assert mended["inputs"] == {"Q": 25.618, "R1": 0.5, "R2": 0.3}
    assert [each["name"] for each in found["figures"] if not each["matches"]] == ["VG2"]


def test_a_misprint_in_a_search_programs_figure(cards):
    match = ["VSS=154.377", "V1=16.250", "V2=19.203", "VT=35.273"]
    found = infer(4, cards("program4-table1").replace("1.", "2.", 1), free=["Q"], match=match)
    assert [(it.name, it.should_be) for it in found.corrections] == [("V2", "19.023")]


def test_two_figures_cannot_say_which_is_wrong():
    found = infer(1, PLANT, free=["Q"], match=["VNRC=153.067", "VECK=30.000"])
    assert [each.name for each in found.corrections] == ["VNRC", "VECK"]
    text = " ".join(report.deck_as_text(found).split())
    assert "cannot say which is wrong. That proves little" in text
    assert "VECK should be 23.687, not 30.000, with Q = 0.75." in text


def test_two_misprints_give_no_suspect():
    found = infer(1, PLANT, free=["Q"], match=["VNRC=153.067", "ANRC=11.133", "VECK=30.000"])
    assert report.deck_as_json(found)["suspects"] == []
    assert "no fit with any one figure left out" in report.deck_as_text(found)


def test_with_no_figure_to_spare_nothing_checks_the_answer(cli):
    figures = "VNRC1=40.843 VNRC2=1155.292 VE2=1127.979"
    assert "NOTHING CHECKS THIS ANSWER" in table_ii(cli, figures).out
    found = table_ii(cli, figures, "--json").json
    assert (found["ok"], found["spare_figures"], found["suspects"]) == (True, 0, [])


def test_a_spare_figure_does_not_check_them_all(cli):
    """Only the second stage's volume depends on R2."""
    done = table_ii(cli, "VNRC1=40.843 VE1=20.473 VG1=3.085 VE2=1172.979")
    assert "Nothing checks VE2:" in done.out
    assert "checks" not in table_ii(cli, TABLE_II).out.lower()


def test_a_range_that_fits_throughout_is_not_called_no_effect():
    """NRC's volume is least at R = 8, so it hardly changes near there."""
    found = infer(1, "200,20,.75,2,0,8,20", free=["R=7.2:7.9"], match=["VNRC=115"])
    assert (found.inputs[0].status, found.inputs[0].determined) == ("loose", False)
