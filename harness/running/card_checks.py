"""Warnings about the cards themselves."""

from collections.abc import Iterator
from decimal import Decimal

from harness.decks.punch import columns_of
from harness.decks.reader import Deck
from harness.programs import Program
from harness.running.warnings import Warnings
from pyport.machine.computer import last_pass
from pyport.machine.format import Field
from pyport.machine.reader import read_field

# Leaving one of these blank was the usual way to say "none".
_OFTEN_ZERO = {"R", "R1", "R2", "P1F", "DBODE", "DP2", "DP3"}
_MAY_FALL = {"DBODE", "DP2", "DP3", "DP2F"}


def check_cards(program: Program, deck: Deck, period: bool, warnings: Warnings) -> None:
    for title in deck.titles:
        message = f"{title[:60]!r} was skipped as a title; values are read in the order "
        warnings.add("title-skipped", message + " ".join(program.inputs), 1)
    for index, card in enumerate(deck.cards):
        data_set, kind = divmod(index, len(program.cards))
        for name, field in program.cards[kind].fields.items():
            for code, message in _field_warnings(card, name, field, period):
                place = f"card {index + 1}, {columns_of(field)} ({name})"
                warnings.add(code, f"{place}: {message}", data_set + 1)
    whole_sets, left_over = divmod(len(deck.cards), len(program.cards))
    if left_over:
        warnings.add(
            "cut-short",
            f"the deck ends before this data set's second card "
            f"({' '.join(program.cards[1].fields)}), so nothing was computed for it",
            whole_sets + 1,
        )


def _count_below_one(count: int, period: bool) -> str:
    passes = last_pass(1, count, period=True)
    times = "once" if passes == 1 else f"{passes} times"
    if not period:
        return f"a count of {count} ran no pass; in 1967 it would have run {times}"
    reason = "ignored the sign" if count else "always did"
    return f"a count of {count} ran {times}, as a DO loop then {reason}"


def _field_warnings(card: str, name: str, field: Field, period: bool) -> Iterator[tuple[str, str]]:
    text = card[field.columns].strip()
    value = read_field(card, field, period)
    if not text and name not in _OFTEN_ZERO:
        yield "blank-field", "the field is blank, and was read as 0"
    if field.decimals is None and value < 1:
        yield "zero-count", _count_below_one(int(value), period)
    elif value < 0 and name not in _MAY_FALL:
        yield "negative-input", f"{value:f} is negative, which means nothing here"
    if not value or ("." in text and not text.strip("+-.0123456789")):
        return
    as_typed = Decimal(text.upper().replace("D", "E"))
    padded, unpadded = (read_field(card, field, as_zeros) for as_zeros in (True, False))
    if padded != unpadded:
        reading = f"was read as {value:f}" if period else f"would have been {padded:f} in 1967"
        yield (
            "trailing-blanks",
            f"blanks after a number were zeros, so {text!r} {reading}; "
            f"for {as_typed:f}, move it to the right of its field",
        )
    if unpadded != as_typed:
        yield (
            "implied-decimal",
            f"{text!r} has no decimal point, so {field} read it as {value:f}; "
            f"for {as_typed:f}, punch the point",
        )
