"""The restoration's public results and errors, in a notebook and in another process."""

import pickle

import pytest

from harness import InputError, run
from harness.audit import pair, trace
from harness.display import html_listing, html_table

RESULTS = {
    "Run": lambda: run("V", "program5-table3"),
    "DataSet": lambda: run(2, "1,1,60,0,1,49,0,0,6,6,20\n1,100").data_sets[0],
    "Trace": lambda: trace("V", "program5-table3", engines=["7040"]),
    "Pairing": lambda: pair("II"),
}


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_is_short_at_a_prompt_displays_and_pickles(name):
    result = RESULTS[name]()
    assert repr(result).startswith(f"<{name}: ")
    assert len(repr(result)) < 80
    assert result._repr_html_().startswith("<pre")
    copy = pickle.loads(pickle.dumps(result))
    assert (copy, str(copy)) == (result, str(result))


def test_a_result_prints_as_its_command_does(cli):
    assert str(run("V", "program5-table3")) == cli("run", "V", "program5-table3").out
    assert f"{trace(1, 'program1-examples')}\n" == cli("trace", 1, "program1-examples").out


def test_a_users_title_stays_text():
    shown = run(1, "my <b>plant</b>\n200,20,.75,2,0,8,20")._repr_html_()
    assert "my &lt;b&gt;plant" in shown
    assert "<b>" not in shown + html_table(["<b>"], [["<b>"]])


def test_a_long_listing_is_cut_short_and_says_so():
    assert "the other 500 lines" in html_listing("line\n" * 2500)


def test_an_error_on_a_card_pickles():
    with pytest.raises(InputError) as caught:
        run(1, "200,20,x,2,0,8,20")
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)
