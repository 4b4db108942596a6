"""Recognise the usual reasons why a port prints other numbers than Baker's.

Each known departure is made in a copy of our own port. If that copy prints what the
user's port printed, the departure is the cause.
"""

import ast
import math
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from itertools import combinations

import golden
from harness.audit.pairing import port_text
from harness.checking.decks import CheckDeck
from harness.checking.expected import Number, record
from harness.checking.matching import Discrepancy, find_in_order
from harness.checking.output import Printed, readings
from harness.programs import Program
from harness.running.engines import Port, compile_port

MENDED, SCAN, SPACES = "mended-fault", "scan-reading", "read-by-spaces"

_LONGEST_OUTPUT = 50_000  # Characters. It is read again for each set of departures.


@dataclass(frozen=True)
class Departure:
    """A way to stray from Baker's program, as changes to our port in ``ast.unparse``'s spelling.

    ``entry`` finds it in the ledger: a fault's ``id``, or a repair's ``scan``.
    """

    cause: str
    entry: str
    programs: tuple[int, ...]
    changes: tuple[tuple[str, str], ...]


def _mended(fault: str, programs: tuple[int, ...], *changes: tuple[str, str]) -> Departure:
    return Departure(MENDED, fault, programs, changes)


def _scanned(scan: str, programs: tuple[int, ...], *changes: tuple[str, str]) -> Departure:
    return Departure(SCAN, scan, programs, changes)


_LOADINGS = "qag1, qag2, wvg1, wvg2"
_EIGHTH_POWER = "**.8, on the denominator alone"

DEPARTURES = (
    _mended("diameter", (1,), ("machine.sqrt(ag)", "machine.sqrt(agsf / 3.1416)")),
    _mended("second-stage-depth", (2,), ("wvnrc2 * d1", "wvnrc2 * d2")),
    _mended(
        "loadings-one-step-late",
        (5,),
        (f"vt, {_LOADINGS}", "vt, *saved"),
        ("ap2 = tp2", f"ap2 = tp2; saved = {_LOADINGS}"),
    ),
    _mended("no-minimum", (3, 4, 5), ("machine.do(1, np2f)", "machine.do(1, 1000)")),
    _mended("stale-answer", (3, 4, 5), ("9999999.0", "1e300")),
    _scanned("D**33", (1,), ("d ** 0.33", "d ** 33")),
    _scanned("Q*100000.", (1,), ("q * 1000000.0", "q * 100000.0")),
    _scanned(_EIGHTH_POWER, (1, 5), ("** 0.67)) ** 8", "** 0.67) ** 0.8)")),
    _scanned(_EIGHTH_POWER, (1, 5), (") ** 8", ") ** 0.8")),
    _scanned("1.+1*R1 and 1.+1*R2", (2,), ("0.1 * r", "1.0 * r")),
    _scanned("(((1./P3F)-1.)*(1.-P2F)**2)", (2,), ("(1.0 - p2f)) ** 2 /", "(1.0 - p2f) ** 2) /")),
    _scanned("(1.-P2F)**.125", (2,), ("** 0.5 ", "** 0.125 ")),
    _scanned(
        "(1.-PTP)/(1.-P1F)*(1.-TP2)",
        (4,),
        ("((1.0 - p1f) * (1.0 - tp2))", "(1.0 - p1f) * (1.0 - tp2)"),
    ),
)


@dataclass(frozen=True)
class Hint:
    """What to tell the user. ``cause`` is set where one of the usual causes was recognised."""

    text: str
    cause: str | None = None


@cache
def departed_port(program: Program, departures: tuple[Departure, ...]) -> Port:
    """Our port, with those departures made in it."""
    text = ast.unparse(ast.parse(port_text(program)))
    for departure in departures:
        for old, new in departure.changes:
            text = text.replace(old, new)
    return compile_port(program, text)


def _combinations(program: Program) -> Iterator[tuple[Departure, ...]]:
    """Every set of departures that a port could have made, the smallest first."""
    known = [each for each in DEPARTURES if program.number in each.programs]
    for size in range(1, len(known) + 1):
        yield from combinations(known, size)


def _is_printable(number: Number) -> bool:
    return not math.isnan(number.value) and "*" not in number.printed


def _accounted_for(numbers: list[Number], output: str) -> int:
    """How many of ``numbers`` come before the first that ``output`` lacks."""
    # Ports differ in how they print what is too wide for its field, so that is passed over.
    places = [at for at, each in enumerate(numbers) if _is_printable(each)]
    printable = [numbers[at] for at in places]
    found = max(len(find_in_order(printable, each)) for each in readings(output, printable))
    return [*places, len(numbers)][found]


def recognise(program: Program, deck: CheckDeck, output: str, found: Discrepancy) -> Hint | None:
    """The known departures that explain a wrong number, if there are any."""
    if found.got is None or found.problem != "wrong-number" or len(output) > _LONGEST_OUTPUT:
        return None
    best: tuple[Departure, ...] = ()
    reach = max(found.place, _accounted_for(list(deck.numbers), output))
    for departures in _combinations(program):
        numbers = record(departed_port(program, departures), deck.cards).numbers
        if (further := _accounted_for(numbers, output)) > reach:
            best, reach = departures, further
    # A number such as 0.000 could agree by chance, and so could AP2, which has few steps.
    digits = found.got.text.replace(".", "").strip("-0*")
    is_telling = len(digits) > 1 and deck.numbers[found.place].variable != "AP2"
    if not best or not (is_telling or reach == len(deck.numbers)):
        return None
    return Hint(" ".join(map(_describe, best)), best[0].cause)


def _describe(departure: Departure) -> str:
    if departure.cause == MENDED:
        return f"Your port has mended one of Baker's faults. {_keep(departure.entry)}"
    repairs = golden.load("ledger/repairs")["repair"]
    repair = next(each for each in repairs if each["scan"] == departure.entry)
    return (
        f"Your port took the scan's unrepaired reading, `{repair['scan']}`, where the restored "
        f"source has `{repair['restored']}`. {repair['grounds']}"
    )


def _keep(fault_id: str) -> str:
    fault = next(each for each in golden.load("ledger/faults")["fault"] if each["id"] == fault_id)
    return f"The fault, which a port must keep: {fault['symptom']} {fault['cause']}"


def hint_from_kind(kind: str) -> Hint | None:
    """What it means that a port fails on this kind of deck, when it passes the simpler kinds."""
    hints = {
        "out-of-steps": Hint(
            "This search runs out of steps. Baker's takes exactly NP2F of them, the first at "
            "P2F, and prints the last although it is no minimum. Your port miscounts them, or "
            "has mended that fault."
        ),
        "no-step-accepted": Hint(
            "The second search accepts no step, and your port seems to have mended one of "
            f"Baker's faults. {_keep('stale-answer')} So the results must live on from one data "
            "set to the next.",
            MENDED,
        ),
        "first-stage-zero": Hint(
            "P2 is 0 here. Baker's IFs then set the first stage's NRC and Galler-Gotaas results "
            "to 0. No IF guards Eckenfelder's, where QAE1 divides by zero and the program goes "
            "on: print infinity or 0 for QAE1 and WVE1, and 0 for VE1."
        ),
        "start-past-optimum": Hint(
            "This search starts past the least volume. It stops when the total first rises, "
            "and so prints its first step."
        ),
        "several-effluents": Hint(
            "For each of NBODE effluents, the search starts afresh from P2F with TV=9999999. "
            "Then DBODE is added to BODE."
        ),
        "several-efficiencies": Hint(
            "The program prints N1 times N2 results. P2 changes in the outer loop, and P3 in "
            "the inner one, which starts again from P3(1) each time."
        ),
        "several-data-sets": Hint(
            "After each data set the program goes back to read another, until the cards end. "
            "Each data set starts afresh from its own cards."
        ),
    }
    return hints.get(kind)


def read_by_spaces(program: Program) -> Hint:
    layouts = "; ".join(
        f"card {number} is ({card.layout.text})" for number, card in enumerate(program.cards, 1)
    )
    return Hint(
        "Your port seems to read the cards by spaces, and not by columns: it reads values that "
        "stand apart, but not these, which touch. Cut each card at the columns of its FORMAT, "
        f"where F6.1 is 6 columns and I5 is 5: {layouts}.",
        SPACES,
    )


def _is_rounded_short(number: Number, got: Printed) -> bool:
    """Whether the port has the right value, and prints too few of its digits."""
    if not math.isfinite(got.value):
        return False
    last_place = Decimal(got.text.lower().replace("d", "e")).as_tuple().exponent
    return round(number.value, -int(last_place)) == got.value


def general_hint(program: Program, deck: CheckDeck, found: Discrepancy) -> Hint:
    """Where to look, when no known cause fits."""
    if found.problem == "extra-numbers":
        return Hint(
            "Look for a loop that makes one pass too many, a result printed inside a loop, or a "
            "last data set used twice. Send any working of your own to standard error."
        )
    number = deck.numbers[found.place]
    if found.got and _is_rounded_short(number, found.got):
        return Hint(f"Print more digits: Baker's field is {number.field}.")
    if number.is_echo:
        return Hint(
            "The program prints each card's values as it reads them, and a port must too. "
            "If yours does, compare its columns with the FORMAT of the READ."
        )
    if found.got is None:
        return Hint("A port must print every number that the program prints, in the same order.")
    for fault in golden.load("ledger/faults")["fault"]:
        is_here = number.origin[0].text.startswith(fault["statement"])
        if program.number in fault["programs"] and is_here:
            return Hint(f"This statement has one of Baker's faults. {_keep(fault['id'])}")
    where = "The slip is in that statement, or in one that it draws on."
    if number.variable == "AP2":
        where = "The search stopped at another step, so look at TV1, TP3, TV2 and the IF."
    return Hint(
        f"{where} Save the deck, and `baker1967 trace {program.number} DECK` shows every value."
    )
