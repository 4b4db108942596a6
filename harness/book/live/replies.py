"""Answer a page's requests to run a deck or convert a number, in the browser or the server.

A request is one of::

    {"program": 4, "explained": true, "query": {"BODR": "200", ...}}
    {"program": 4, "explained": true, "query": {"cards": "..."}}
    {"number": "8.34"}

To have the previous run's filter beds drawn in outline, add ``"last_run"``: a ``LastRun`` as a
list. The reply has either ``error``, or ``parts``, which maps the page's element ids to new HTML.
Nothing that this imports may need NumPy, which the browser lacks.
"""

import json
from collections.abc import Mapping
from typing import Any

from harness.book.bed_layout import LastRun
from harness.book.deck_page import DeckPage, deck_page
from harness.book.machine_words import two_words
from harness.book.rendering import part
from harness.decks.punch import punch
from harness.errors import InputError
from harness.programs import Program, get_program

_LONGEST_VALUE = 40


def asks_for_a_run(program: Program, query: Mapping[str, str]) -> bool:
    """Return whether the query string of a page's address holds cards or input values to run."""
    return "cards" in query or any(name in query for name in program.inputs)


def typed_deck(
    program: Program, query: Mapping[str, str], last_run: LastRun | None = None
) -> DeckPage:
    """Run ``program`` on the cards in a URL's ``query``, or else on the input values in it."""
    if "cards" in query:
        return deck_page(program, "Your cards", query["cards"], last_run)
    values = {name: query[name].strip() for name in program.inputs if query.get(name, "").strip()}
    for name, text in values.items():
        if len(text) > _LONGEST_VALUE:
            raise InputError(f"{name} is far too long for its field")
    return deck_page(program, "Your values", punch(program.number, values), last_run)


def reply(request: Mapping[str, Any]) -> dict[str, Any]:
    try:
        if "number" in request:
            words = two_words(request["number"])
            return {"parts": {"words": part("words.html").two_words(words)}}
        last_run = LastRun(*request["last_run"]) if request.get("last_run") else None
        deck = typed_deck(get_program(request["program"]), request["query"], last_run)
    except InputError as error:
        return {"error": str(error)}
    macros = part("deck.html")
    return {
        "parts": {
            "deck-name": macros.name(deck),
            "warnings": macros.warnings(deck, request["explained"], unfolded=True),
            "paper": macros.paper(deck),
            "beds": part("beds.html").beds(deck, request["explained"]),
            "plots": macros.plots(deck, request["explained"]),
            "card-stack": macros.cards(deck),
        },
        "cards": deck.text,
        "values": deck.values,
        "steps": deck.steps,
    }


def reply_in_json(request: str) -> str:
    return json.dumps(reply(json.loads(request)))
