"""Judge a port on every deck, however it is run.

The teaching site runs this module in the browser. So neither it nor anything that it
imports may need NumPy, ``subprocess`` or threads.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from harness.checking.advice import AT_A_TERMINAL, Advice
from harness.checking.causes import Investigation, departed_numbers
from harness.checking.check_result import Check
from harness.checking.decks import SEED, CheckDeck, check_decks
from harness.checking.departures import Departures, known_departures
from harness.checking.failure_messages import Judge
from harness.checking.port_run import TIMEOUT_SECONDS, Outcome
from harness.programs import get_program
from harness.progress import Progress


def judge_port(
    program: int | str,
    run: Callable[[str], Outcome],
    *,
    listing: bool = False,
    seed: int = SEED,
    timeout: float = TIMEOUT_SECONDS,
    progress: bool = False,
    mended: str | None = None,
    decks: list[CheckDeck] | None = None,
    advice: Advice = AT_A_TERMINAL,
) -> Check:
    """Give each deck's text to ``run``, and judge what comes back. ``str`` of it is the report.

    ``run`` enforces the limits, and ``timeout`` is only quoted in the report. Besides the
    decks of ``check_decks``, it may be given a few more, to test a cause. ``mended`` is the
    ``id`` in the ledger of a fault that the port must correct, where otherwise it must keep
    them all: "loadings-one-step-late" for Program V. ``decks`` are those of ``check_decks``,
    if they are already drawn from ``seed``. ``advice`` words the report's next steps. The rest
    is as for ``check``.
    """
    chosen = get_program(program)
    decks = decks or check_decks(chosen, seed)
    required: Departures = ()
    if mended:
        [mend] = [each for each in known_departures(chosen) if each.entry.get("id") == mended]
        required = (mend,)
        # Where no step is accepted, two sound ways to mend a fault may leave different values.
        decks = [
            replace(deck, numbers=departed_numbers(chosen, required, deck))
            for deck in decks
            if deck.kind != "no-step-accepted"
        ]
    run = cache(run)
    with Progress("checking", len(decks), progress) as meter:
        for count, deck in enumerate(decks, start=1):
            if run(deck.text).ending != "exited":
                decks = decks[:count]  # The others would most likely take as long.
                break
            meter.advance()
    judge = Judge(Investigation(chosen, decks, run), listing, timeout, required, advice)
    failures = [failure for deck in decks if (failure := judge.failure(deck))]
    notes = ["The port is held to Baker's program with its fault mended."] if mended else []
    return Check(
        chosen.number,
        decks=len(decks),
        numbers=sum(len(deck.numbers) for deck in decks),
        failures=failures,
        notes=[] if failures else notes + _notes([run(deck.text) for deck in decks]),
        seed=seed,
    )


def _notes(outcomes: list[Outcome]) -> list[str]:
    """A port with every number right may exit as it likes, but its author should know."""
    stopped = next((each for each in outcomes if each.status != 0), None)
    if stopped is None:
        return []
    if stopped.ran_out_of_cards:
        return ["The port stops with an end-of-file error, as Baker's program does."]
    return [f"The port {stopped.exit_in_words}, but only after printing every number."]
