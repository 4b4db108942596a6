"""Build the teaching site in the folder OUT.

It opens from disk or from any web server, and loads nothing from a network.
With --live, students can also run their own values and code, with only a browser.
No file that the build did not write is removed or replaced. A deck on the site
may run at most 20,000 statements.
"""

import argparse
import socket
from pathlib import Path

from harness.book.build import check_folder, write_site
from harness.book.deck_page import DeckPage, deck_page
from harness.book.live.packages import ACE, PACK_BOTH, PYODIDE, get_runtime
from harness.book.pages import Site
from harness.cli.deck_commands import deck_bytes
from harness.errors import InputError
from harness.layout import paragraph
from harness.programs import get_program
from harness.progress import Progress

EXAMPLES = f"""
  baker1967 book site --live
  baker1967 book site --live --runtime {PYODIDE.archive}
  baker1967 book marked --live --no-answers
  baker1967 book site --deck 4 plant.cards
  baker1967 book site --serve"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("out", metavar="OUT", type=Path)
    parser.add_argument(
        "--live",
        action="store_true",
        help="put Python into the pages, so that they run new values and students' code; "
        "the first such build fetches Pyodide and an editor through npm",
    )
    parser.add_argument(
        "--runtime",
        type=Path,
        metavar="PATH",
        help=f"build a live site offline, from the files that `{PACK_BOTH}` writes: "
        "give Pyodide's, or their folder",
    )
    parser.add_argument(
        "--no-answers",
        action="store_true",
        help="for marked work: leave out the exercises' answers, and all that gives them away",
    )
    parser.add_argument(
        "--deck",
        nargs=2,
        action="append",
        default=[],
        metavar=("N", "FILE"),
        help="add a deck for Program N; may be repeated",
    )
    parser.add_argument(
        "--serve",
        action="store_true",
        help="serve it to this computer, and run new values for its pages",
    )
    parser.add_argument(
        "--port", type=int, default=8000, help="0 takes any free one (default: 8000)"
    )


def _own_deck(program: str, file: str) -> DeckPage:
    chosen, deck = get_program(program), deck_bytes(file)
    try:
        return deck_page(chosen, Path(file).name.encode(errors="replace").decode(), deck)
    except InputError as error:
        raise InputError(f"{file}: {error}") from error


def main(options: argparse.Namespace) -> int:
    check_folder(options.out)
    own = [_own_deck(*each) for each in options.deck]
    runtime = get_runtime(options.runtime) if options.live or options.runtime else None
    site, files = Site(own, answers=not options.no_answers, runtime=runtime), {}
    with Progress("building files") as meter:
        for name, text in site.files():
            files[name] = text
            meter.advance()
    write_site(options.out, files)
    print(f"Wrote {len(files)} files. Open {options.out / 'index.html'}", flush=True)
    if runtime and runtime.editor is None:
        notice = (
            f"The workshop has a plain text box in place of its editor, Ace {ACE.version}: "
            f"{runtime.why_no_editor}."
        )
        print(paragraph(notice), flush=True)
    if options.serve:
        _serve(site, files, options.port)
    elif runtime is None:
        print("Its pages replay recorded runs. Add --live to let students run their own values.")
    return 0


def _serve(site: Site, files: dict[str, str], port: int) -> None:
    from werkzeug.serving import make_server

    from harness.book.live.server import HOST, create_app

    try:
        listener = socket.create_server((HOST, port))
    except (OSError, OverflowError) as error:
        raise InputError(f"cannot listen on port {port} ({error}): give another --port") from error
    with listener:
        server = make_server(
            HOST, port, create_app(site, files), threaded=True, fd=listener.fileno()
        )
        print(f"Serving http://{HOST}:{listener.getsockname()[1]}/ until Ctrl-C", flush=True)
        server.serve_forever()
