"""Test a student's port in the browser, as ``check`` would, in a Web Worker apart from the port.

The port runs asynchronously in its own Worker, so this module cannot call it and wait. Instead,
each request from the page carries the port's results so far, keyed by the text of each deck::

    {"program": 4, "mended": "", "outcomes": {"  200.    1. ...": {"ending": "exited", ...}}}

The reply is either the next ``decks`` to run, or the verdict: ``ok``, the ``report``, and the
``failed_deck`` with the Fortran ``lines`` that the report quotes.
"""

import json
import pickle
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from harness.checking.advice import Advice
from harness.checking.decks import CheckDeck
from harness.checking.judge_port import judge_port
from harness.checking.port_run import Outcome, decoded

# Drawing ``check``'s decks takes seconds, and needs NumPy. So the site's build draws them.
DECKS_FILE = "check_decks.pickle"
ADVICE = Advice(
    after_timeout="",
    after_crash="With this deck in the page's box, “Run on this deck” shows the error at its line.",
    after_wrong_number="With this deck in the page's box, “Step through Baker's program on it” "
    "shows every value.",
)


class _NotYetRunError(Exception):
    """Raised when a student's port must still be run on a deck. The argument is the deck's text."""


def reply(request: Mapping[str, Any], decks: list[CheckDeck]) -> dict[str, Any]:
    outcomes = request["outcomes"]

    def outcome_of(deck: str) -> Outcome:
        if deck not in outcomes:
            raise _NotYetRunError(deck)
        ran = outcomes[deck]
        output = decoded(ran["output"].encode())  # The page reads unmarked UTF-16 as UTF-8.
        return Outcome(ran["ending"], ran["status"], output, ran["errors"])

    try:
        program, mended = request["program"], request["mended"] or None
        verdict = judge_port(program, outcome_of, mended=mended, decks=decks, advice=ADVICE)
    except _NotYetRunError as wanted:
        # The others too, which saves the page from asking once for each.
        texts = dict.fromkeys([wanted.args[0], *(each.text for each in decks)])
        return {"decks": [text for text in texts if text not in outcomes]}
    first = verdict.failures[0] if verdict.failures else None
    return {
        "ok": verdict.ok,
        "report": str(verdict),
        "failed_deck": first.deck if first else None,
        "lines": [each.line for each in first.statements] if first else [],
    }


@cache
def _decks_by_program() -> dict[int, list[CheckDeck]]:
    decks: dict[int, list[CheckDeck]] = pickle.loads(Path(DECKS_FILE).read_bytes())
    return decks


def reply_in_json(text: str) -> str:
    """Answer a JSON request to test a student's port, with more decks to run or the result."""
    request = json.loads(text)
    return json.dumps(reply(request, _decks_by_program()[request["program"]]))
