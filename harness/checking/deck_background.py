"""Describe the edge case that a failed deck tests, as a hint to the port's author."""

from harness.checking.causes import FORMAT, Investigation
from harness.checking.decks import CheckDeck

# What Baker's program does on each unusual kind of deck. None of this is said of the port.
_ABOUT_THE_DECK = {
    "out-of-steps": "the search takes all of its NP2F steps, the first at P2F, and Baker's "
    "program prints the last, although it is no minimum.",
    "long-search": "the search takes all of its NP2F steps, of which there are hundreds.",
    "start-past-optimum": "the total rises at the second step, so Baker's prints the first.",
    "huge-first-total": "the first total is just under the 9999999 with which TV begins.",
    "no-step-accepted": "the second data set's first total is over the 9999999 with which TV "
    "begins. Baker's search stops there, and he prints the first data set's answer again.",
    "negative-efficiency": "a second-stage efficiency is negative. Baker's program uses it, and "
    "prints it, as it is.",
    "first-stage-zero": "P2 is 0. Baker's IFs then set the first stage's NRC and Galler-Gotaas "
    "results to 0. No IF guards Eckenfelder's, where QAE1 divides by zero and the program goes "
    "on: print infinity or 0 for QAE1 and WVE1, and 0 for VE1.",
    "first-stage-negative": "P2 is negative, which Baker's IFs treat as they do 0.",
    "touching-fields": "each real number fills its columns, and touches the next.",
    "several-effluents": "there are NBODE effluents. For each, Baker's search starts afresh from "
    "P2F with TV=9999999. Then DBODE is added to BODE.",
    "several-efficiencies": "there are N1 times N2 results. P2 changes in the outer loop, and P3 "
    "in the inner one, which starts again from P3(1) each time.",
    "several-data-sets": "there are several data sets. Baker's program reads one after another, "
    "until the cards end.",
}

# The other unusual things that a kind of deck has, any of which may be what trips a port.
_ALSO_HAS = {
    "long-search": ["out-of-steps"],
    "huge-first-total": ["negative-efficiency", "out-of-steps"],
    "no-step-accepted": ["several-data-sets", "negative-efficiency"],
    "several-data-sets": ["several-effluents", "several-efficiencies", "out-of-steps"],
    "negative-efficiency": ["start-past-optimum", "several-efficiencies"],
}


def deck_background(port: Investigation, deck: CheckDeck) -> str:
    """Say what is unusual about a ``deck`` that the port fails, if it passes ordinary decks."""
    found = port.difference(deck)
    if deck.kind not in _ABOUT_THE_DECK or (found and found.kind == FORMAT):
        return ""
    if found and (number := found.number):
        # Fields that touch can spoil only the echo, which nothing else in a first data set can.
        if number.is_echo != (deck.kind == "touching-fields") and number.data_set == 1:
            return ""
        if number.data_set == 1 and deck.kind in ("several-data-sets", "no-step-accepted"):
            return ""
    ordinary = {each.kind for each in port.decks} - {*_ABOUT_THE_DECK, "thesis"}
    others = {*ordinary, *_ALSO_HAS.get(deck.kind, [])}
    alike = [port.passes(each) for each in port.decks if each.kind == deck.kind]
    if 2 * sum(alike) > len(alike) or not all(
        port.passes(d) for d in port.decks if d.kind in others
    ):
        return ""
    return f"As background, and not as a cause: on this deck, {_ABOUT_THE_DECK[deck.kind]}"
