"""Serve the site on the loopback address, and run what its pages ask for."""

import mimetypes
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from flask import Flask, Response, abort, request

from harness.book.live.bundle import RUNNER
from harness.book.live.replies import asks_for_a_run, reply, typed_deck
from harness.book.pages import Site
from harness.errors import InputError

HOST = "127.0.0.1"
_LARGEST_REQUEST = 2_000_000  # Bytes: many times the longest deck that a page can run.


def create_app(site: Site, files: Mapping[str, str]) -> Flask:
    """Make the Flask app. It serves the site from memory, so no other file is exposed.

    It runs decks, and never a student's code: that runs only in the browser.
    """
    app = Flask(__name__, static_folder=None)
    app.config.update(TRUSTED_HOSTS=[HOST, "localhost"], MAX_CONTENT_LENGTH=_LARGEST_REQUEST)
    served = {**files, RUNNER: Path(__file__).with_name("on_server.js").read_text(encoding="utf-8")}

    @app.get("/")
    @app.get("/<path:name>")
    def page(name: str = "index.html") -> Response:
        if name in site.decks and asks_for_a_run(site.decks[name].deck.program, request.args):
            return Response(_page_with_a_run(site, name, request.args))
        if name not in served:
            abort(404)
        return Response(served[name], mimetype=mimetypes.guess_type(name)[0])

    @app.post("/reply")
    def reply_to_a_page() -> dict[str, Any]:
        asked = request.get_json()
        if not _is_a_request(asked):
            abort(400)
        return reply(asked)

    return app


def _page_with_a_run(site: Site, file: str, query: Mapping[str, str]) -> str:
    """Render page ``file`` with a run on the inputs in the URL's ``query``, needing no script."""
    usual = site.decks[file].deck
    if "cards" not in query:  # An address need name only the values that it changes.
        query = {name: value["text"] for name, value in usual.values.items()} | dict(query)
    try:
        return site.program_page(usual, typed=query, run_instead=typed_deck(usual.program, query))
    except InputError as error:
        # Still a page that was asked for and is shown, so a browser logs no failure.
        return site.program_page(usual, typed=query, error=str(error))


def _is_a_request(asked: object) -> bool:
    match asked:
        case {"number": number}:
            return isinstance(number, str)
        case {"program": int(), "explained": bool(), "query": dict(query), **others}:
            has_only_text = all(isinstance(text, str) for text in query.values())
            return has_only_text and _is_a_last_run(others.get("last_run"))
    return False


def _is_a_last_run(value: object) -> bool:
    match value:
        case [scale, list(diameters)]:
            lengths = [scale, *diameters]
            return all(isinstance(it, int | float) and 0 <= it < 1e100 for it in lengths)
    return value is None
