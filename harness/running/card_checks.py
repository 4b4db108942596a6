"""Warn about a deck's cards before they run: skipped lines, misread fields and odd values."""

from decimal import Decimal

from harness.decks.card import out_of_order
from harness.decks.punch import columns_of, is_as_punched
from harness.decks.reader import Deck
from harness.programs import Program
from harness.running.value_checks import Finding, advice, check_value
from harness.running.warnings import Blame, Warnings
from pyport.machine.format import Field
from pyport.machine.reader import read_field

# Leaving one of these blank was the usual way to say "none".
_OFTEN_ZERO = {"R", "R1", "R2", "P1F", "DBODE", "DP2", "DP3"}


def check_cards(program: Program, deck: Deck, period: bool, warnings: Warnings) -> None:
    for title in deck.titles:
        warnings.add(
            "title-skipped", f"{title[:60]!r} was skipped as a title{_order(program, deck)}", 1
        )
    for note in deck.notes:
        warnings.add("unknown-column", note, 1)
    for place in deck.summaries:
        message = f"{place} was skipped as a summary of other rows; to run it, change its label"
        warnings.add("summary-skipped", message, 1)
    for line in deck.commented_rows:
        message = (
            f"line {line.number} ({line.text[:40]!r}) was skipped as a comment, but fills every "
            "column; to run it, remove the mark that it begins with"
        )
        warnings.add("comment-skipped", message, 1)
    for index, card in enumerate(deck.cards):
        data_set, kind = divmod(index, len(program.cards))
        as_punched = is_as_punched(card, program.cards[kind])
        if problem := out_of_order(card, index, program):
            message = f"card {index + 1}: {problem}"
            warnings.add("card-order", message, data_set + 1, Blame.IMPOSSIBLE_INPUT)
        for name, field in program.cards[kind].fields.items():
            finding = None if as_punched else _misreading(card, name, field, period)
            finding = finding or check_value(name, read_field(card, field, period), field, period)
            if finding:
                message = f"card {index + 1}, {columns_of(field)} ({name}): {finding.message}"
                warnings.add(finding.code, message, data_set + 1, finding.blame)
    whole_sets, left_over = divmod(len(deck.cards), len(program.cards))
    if left_over:
        warnings.add(
            "cut-short",
            f"the deck ends before this data set's second card "
            f"({' '.join(program.cards[1].fields)}), so nothing was computed for it",
            whole_sets + 1,
        )


def _order(program: Program, deck: Deck) -> str:
    return "" if deck.is_named else f"; values are read in the order {' '.join(program.inputs)}"


def _misreading(card: str, name: str, field: Field, period: bool) -> Finding | None:
    """Warn if a card's field is blank, or is not read as it looks: ``  2000`` as 200.0.

    ``name`` is the field's variable. ``period`` selects the reading rules of 1967 over gfortran's.
    """
    text = card[field.columns].strip()
    if not text:
        if name in _OFTEN_ZERO:
            return None
        message = "the field is blank, and was read as 0"
        if field.decimals is None:
            message += f", so its loop {'ran once' if period else 'made no pass'}"
        return Finding("blank-field", message, Blame.IMPOSSIBLE_INPUT)
    as_seen = Decimal(text.upper().replace("D", "E"))
    in_1967 = read_field(card, field, period=True)
    has_exponent = any(map(str.isalpha, text))
    # gfortran refuses a count with an exponent, so it has no reading to set beside 1967's.
    refused = has_exponent and field.decimals is None
    in_gfortran = as_seen if refused else read_field(card, field, period=False)
    reasons = {}  # By the warning's code.
    if has_exponent:
        reasons["illegal-exponent"] = "in 1967 an exponent's letter and sign counted as zeros"
    if in_gfortran != as_seen:
        reasons["implied-decimal"] = f"it has no decimal point, so {field} supplies one"
    if in_1967 != in_gfortran and not has_exponent:
        reasons["trailing-blanks"] = "in 1967 the blanks after it were zeros"
    if not reasons:
        return None
    value, other = (in_1967, in_gfortran) if period else (in_gfortran, in_1967)
    message = f"{text!r} was read as {value:f}"
    if other != value and not refused:
        message += (
            f", and {'gfortran would read' if period else 'in 1967 it would have been'} {other:f}"
        )
    remedy = advice(f"for {as_seen:f}", as_seen, field) or f"; {as_seen:f} does not fit this field"
    return Finding(
        next(iter(reasons)),
        f"{message}: {', and '.join(reasons.values())}{remedy}",
        Blame.NONE if value == as_seen else Blame.DOUBTFUL_INPUT,
    )
