"""Judge a port's output on every deck, whether it runs as a command or in the browser.

The teaching site runs this module in the browser. So neither it nor anything that it
imports may need NumPy, ``subprocess`` or threads.
"""

from collections.abc import Callable
from functools import cache

from harness.checking.advice import AT_A_TERMINAL, Advice
from harness.checking.causes import Investigation
from harness.checking.check_result import Check
from harness.checking.decks import SEED, CheckDeck, check_decks
from harness.checking.departures import LATE_LOADINGS, mend_of
from harness.checking.failure_messages import Judge
from harness.checking.mend_rule import late_loadings, mended_decks
from harness.checking.port_run import MOST_READ, TIMEOUT_SECONDS, Outcome
from harness.checking.right_variables import right_variables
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
    """Test a port by calling ``run`` on each deck's text, and return the results.

    ``run`` must enforce the time and output limits itself; ``timeout`` is only quoted in the
    report. ``run`` may also be called on a few extra decks, to test a diagnosis.

    ``mended`` is the id of a 1967 bug that the port must fix, such as "loadings-one-step-late";
    without it, the port must keep every bug. ``decks`` are the test decks, if already drawn from
    ``seed``. ``advice`` has the report's sentences on what to do next. With ``listing``, the port
    must match Baker's headings and columns as well as his numbers.
    """
    chosen = get_program(program)
    unmended = decks or check_decks(chosen, seed)
    required = mend_of(chosen, mended) if mended else ()
    decks = mended_decks(chosen, required, unmended) if mended else unmended
    run = cache(run)
    printed, is_cut_short = 0, False
    with Progress("checking", len(decks), progress) as meter:
        for count, deck in enumerate(decks, start=1):
            port = Investigation(chosen, decks[:count], run)
            printed += len(run(deck.text).output)
            if run(deck.text).ending != "exited" or (printed > MOST_READ and not port.passes(deck)):
                decks, is_cut_short = decks[:count], True  # The others would take as long.
                break
            meter.advance()
    late = late_loadings(port, unmended) if mended == LATE_LOADINGS else []
    judge = Judge(port, listing, timeout, required, late, advice)
    right = [] if is_cut_short else right_variables(port)
    failures = [failure for deck in decks if (failure := judge.failure(deck))]
    notes = ["The port is compared with Baker's program with its fault mended."] if mended else []
    return Check(
        chosen.number,
        decks=len(decks),
        numbers=sum(len(deck.numbers) for deck in decks),
        failures=failures,
        notes=[] if failures else notes + _notes([run(deck.text) for deck in decks]),
        seed=seed,
        right_variables=[it for it in right if all(it != each.right.variable for each in late)],
    )


def _notes(outcomes: list[Outcome]) -> list[str]:
    """Write a note for a port that passes, but exits with a status other than 0."""
    stopped = next((each for each in outcomes if each.status != 0), None)
    if stopped is None:
        return []
    if stopped.ran_out_of_cards:
        return ["The port stops with an end-of-file error, as Baker's program does."]
    return [f"The port {stopped.exit_in_words}, but only after printing every number."]
