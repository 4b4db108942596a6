"""Judge a port on every deck, however it is run.

The teaching site runs this module in the browser. So neither it nor anything that it
imports may need NumPy, ``subprocess`` or threads.
"""

from collections.abc import Callable
from dataclasses import replace

from harness.checking.causes import DEPARTURES, departed_port
from harness.checking.decks import SEED, CheckDeck, check_decks
from harness.checking.expected import record
from harness.checking.judge import Judge
from harness.checking.outcome import TIMEOUT_SECONDS, Outcome
from harness.checking.results import Check
from harness.programs import Program, get_program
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
) -> Check:
    """Give each deck's text to ``run``, and judge what comes back. ``str`` of it is the report.

    ``run`` enforces the limits, and ``timeout`` is only quoted in the report. ``mended`` is
    the ``id`` in the ledger of a fault that the port must correct, where otherwise it must
    keep them all: "loadings-one-step-late" for Program V. The rest is as for ``check``.
    """
    chosen = get_program(program)
    decks = check_decks(chosen, seed)
    if mended:
        decks = [_with_fault_mended(chosen, deck, mended) for deck in decks]
    runs: list[tuple[CheckDeck, Outcome]] = []
    with Progress("checking", len(decks), progress) as meter:
        for deck in decks:
            outcome = run(deck.text)
            runs.append((deck, outcome))
            meter.advance()
            if outcome.ending != "exited":
                break  # The other decks would most likely take as long.
    judge = Judge(chosen, runs, listing, timeout)
    failures = [failure for deck, outcome in runs if (failure := judge.failure(deck, outcome))]
    return Check(
        chosen.number,
        decks=len(runs),
        numbers=sum(len(deck.numbers) for deck, _ in runs),
        failures=failures,
        notes=[] if failures else _notes([outcome for _, outcome in runs]),
    )


def _with_fault_mended(program: Program, deck: CheckDeck, fault: str) -> CheckDeck:
    [mend] = [each for each in DEPARTURES if each.entry == fault]
    right = record(departed_port(program, (mend,)), deck.cards).numbers
    pairs = zip(deck.numbers, right, strict=True)
    return replace(deck, numbers=[replace(old, value=new.value) for old, new in pairs])


def _notes(outcomes: list[Outcome]) -> list[str]:
    """A port with every number right may exit as it likes, but its author should know."""
    stopped = next((each for each in outcomes if each.status != 0), None)
    if stopped is None:
        return []
    if stopped.ran_out_of_cards:
        return ["The port stops with an end-of-file error, as Baker's program does."]
    return [f"The port {stopped.exit_in_words}, but only after printing every number."]
