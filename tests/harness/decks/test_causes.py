"""Decks that were once passed over, or refused without their cause."""

import pytest

from harness import InputError, run

NAMES, VALUES = "BODR,BODE,Q,R,P1F,D,T", "200,20,.75,2,0,8,20"
FIRST, SECOND = "  302.  25.6   28.   .48   .29   .42   .50   .01", "    6.    6.    0.    1   40"


@pytest.mark.parametrize(
    ("comment", "is_named"),
    [
        (f"#1,{VALUES}", True),
        (f"# 2 works,{VALUES}", True),
        (f"$A,{VALUES}", True),
        ("# as built in 1961, 1962", False),
    ],
)
def test_a_comment_that_fills_every_column(comment, is_named):
    done = run(1, f"Plant,{NAMES}\n{comment}\nNorth,{VALUES}")
    said = [it.message[:6] for it in done.warnings if it.code == "comment-skipped"]
    assert (len(done.data_sets), said) == (1, ["line 2"] * is_named)


def test_a_deck_whose_rows_are_all_comments():
    with pytest.raises(InputError, match=r"'#1,200.* is a comment"):
        run(1, f"Plant,{NAMES}\n#1,{VALUES}\n#2,{VALUES}")


def test_a_card_that_is_commented_out_gets_no_warning():
    assert [it.code for it in run(1, f"{NAMES}\n#{VALUES}\n{VALUES}").warnings] == ["known-fault"]


@pytest.mark.parametrize("typed", [False, True])
@pytest.mark.parametrize(
    ("cards", "place"),
    [([SECOND, FIRST], 1), ([FIRST, FIRST, SECOND], 2), ([FIRST, SECOND, SECOND, FIRST], 3)],
)
def test_a_card_out_of_order(cards, place, typed):
    deck = "\n".join(",".join(it.split()) if typed else it for it in cards)
    with pytest.raises(InputError, match=f"card {place},.*out of order, or missing"):
        run(5, deck)


def test_a_card_out_of_order_that_can_be_read():
    warnings = run(5, "\n".join([FIRST, SECOND, SECOND])).warnings
    assert [it.data_set for it in warnings if it.code == "card-order"] == [2]


@pytest.mark.parametrize(
    ("line", "value"),
    [
        ("200 mg/l, 20 mg/l, 0.75 mgd, 2, 0, 8 ft, 20 C", "200 mg/l"),
        ("200 20 .75 mgd 2 0 8 ft 20", ".75 mgd"),
        ("200;20;.75;2;30 %;8;20", "30 %"),
    ],
)
def test_values_with_units_are_not_counted_twice(line, value):
    with pytest.raises(InputError, match=f"'{value}' has a unit"):
        run(1, line)


def test_a_label_in_another_code_page():
    assert len(run(1, f"Plant,{NAMES}\nŤažiar,{VALUES}".encode("cp1250")).data_sets) == 1
