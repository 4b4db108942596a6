"""Run the reference decks in the Fortran and in each mode of the port, and compare the output."""

import re
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from pathlib import Path

import golden
from harness.errors import InputError, fault_in_port
from harness.programs import program_of
from harness.running.engines import Port, print_listing
from harness.verification.cells import ENGINE_TOLERANCE, REFERENCE, last_place
from harness.verification.figures import Figures, UnreadableListingError, read_figures, read_inputs
from pyport.machine import Format, Machine

_LIBRARY_MESSAGE = re.compile(
    r"^0ERROR TRACE\..*?^0(EVALUATE FOR|TREAT ILLEGAL) [^\n]*\n", re.MULTILINE | re.DOTALL
)


def recorded_listing(path: Path) -> str:
    """Read a saved printout from IBM's compiler, less its error messages, which hold addresses."""
    return _LIBRARY_MESSAGE.sub("", path.read_text(encoding="utf-8", errors="replace"))


def golden_cards(deck: str) -> Sequence[str]:
    """Read the cards of the project's reference deck that has the name ``deck``."""
    path = golden.decks().get(deck)
    if path is None:
        raise golden.DamagedError(f"golden/ledger/decks.toml names {deck}, which is not in golden/")
    return _cards_in(path)


def _cards_in(path: Path) -> list[str]:
    """Read a reference deck's file as plain lines, each of which is a card exactly as punched."""
    return golden.read_text(path.relative_to(golden.ROOT).as_posix()).splitlines()


class _OutputLimited(Machine):
    """Runs a ported program, but raises at its 500th WRITE, in case it is broken and never ends."""

    _writes_left = 500

    def write(self, layout: Format, *values: float) -> None:
        self._writes_left -= 1
        if not self._writes_left:
            raise RuntimeError("the port goes on printing without end")
        super().write(layout, *values)


class Listings:
    """Runs decks on demand, as Fortran or as the Python port, and caches the printed numbers.

    Each failure adds a message to ``failures``. One that left no listing at all is also in
    ``breakdowns``, so that a report can put it first.
    """

    def __init__(self, engines: tuple[str, ...], ports: dict[int, Port] | None = None) -> None:
        """Set the ``engines`` that run each deck: the Fortran, or the port in some arithmetic.

        ``ports`` maps a program's number to a port to run in place of ours.
        """
        self.engines, self._ports = engines, ports or {}
        self.failures: list[str] = []
        self.breakdowns: list[str] = []
        self.overflows: dict[str, str] = {}  # A warning for each deck with a figure too wide.
        self.recordings_matched = 0
        self._decks = golden.decks()
        self._added: dict[str, list[str]] = {}
        self._figures: dict[str, dict[str, Figures]] = {}

    def add(self, deck: str, cards: str) -> None:
        """Register extra ``cards`` under the name ``deck``, to be run like a reference deck."""
        self._added[deck] = cards.splitlines()

    def figures(self, deck: str) -> dict[str, Figures]:
        """Map each version (Fortran or port) that ran ``deck`` successfully to its numbers."""
        if deck not in self._figures:
            self._figures[deck] = self._run(deck)
        return self._figures[deck]

    def inputs(self, deck: str) -> Figures:
        cards = self._cards(deck)
        return {} if cards is None else read_inputs(program_of(deck), cards)

    def check_recordings(self, engines: Sequence[str] = (REFERENCE,)) -> None:
        """Check that the port prints, for each deck, the listing saved from IBM's compiler."""
        for deck, path in self._decks.items():
            if path.parent.name == "as-stated":
                continue
            listings = self._listings(deck, engines)
            recording = path.with_suffix(".lst")
            if not recording.is_file():
                self.failures.append(f"deck {deck}: its recorded listing is missing")
            elif REFERENCE in listings:
                recorded = recorded_listing(recording)
                self.recordings_matched += self._same(
                    deck, listings, REFERENCE, "the recording", recorded
                )
        wanted = golden.load("ledger/totals")["recordings"]["listings"]
        if not self.failures and self.recordings_matched != wanted:
            self.failures.append(
                f"{self.recordings_matched} recordings are here, but should be {wanted}, "
                "by golden/ledger/totals.toml"
            )

    def _cards(self, deck: str) -> list[str] | None:
        """Read the cards of the deck named ``deck``, or record a failure and return None."""
        if deck not in self._added and deck not in self._decks:
            self._broke_down(f"deck {deck} is needed, but golden/ has no {deck}.cards")
            return None
        try:
            program_of(deck)
            return self._added.get(deck) or _cards_in(self._decks[deck])
        except (InputError, golden.DamagedError) as error:
            self._broke_down(f"deck {deck} cannot be read: {error}")
            return None

    def _listings(self, deck: str, engines: Sequence[str]) -> dict[str, str]:
        """Return each implementation's output for ``deck``, checking the port against Fortran."""
        if (cards := self._cards(deck)) is None:
            return {}
        program, listings = program_of(deck), {}
        for engine in engines:
            try:
                listings[engine] = print_listing(
                    program, cards, engine, self._ports.get(program.number), _OutputLimited
                )
            except Exception as error:  # A broken port is a finding, whatever it raises.
                self._unusable(deck, engine, error)
        if {"single", "fortran"} <= listings.keys():
            self._same(deck, listings, "single", "the Fortran", listings["fortran"])
        return listings

    def _unusable(self, deck: str, engine: str, error: Exception) -> None:
        cause = fault_in_port(error) or error
        self._broke_down(f"deck {deck}, engine {engine}: no usable listing: {cause}")

    def _broke_down(self, failure: str) -> None:
        self.failures.append(failure)
        self.breakdowns.append(failure)

    def _run(self, deck: str) -> dict[str, Figures]:
        figures, unreadable = {}, {}
        for engine, listing in self._listings(deck, self.engines).items():
            try:
                figures[engine] = read_figures(program_of(deck), listing)
            except UnreadableListingError as error:
                unreadable[engine] = error
        for engine, cause in unreadable.items():
            if figures.keys() == {REFERENCE} and "***" in str(cause):
                self.overflows[deck] = (
                    f"On deck {deck}, {cause} today, since it overflows its field. The 7040 drops "
                    "the leading digits. Its figures are judged, and no other engine is compared."
                )
            else:
                self._unusable(deck, engine, cause)
        for name in figures.get(REFERENCE, {}):
            self.failures += (f"deck {deck}, {each}" for each in disagreements(figures, name))
        return figures

    def _same(
        self, deck: str, listings: dict[str, str], engine: str, other: str, wanted: str
    ) -> bool:
        pairs = zip_longest(listings[engine].splitlines(True), wanted.splitlines(True))
        for number, (ours, theirs) in enumerate(pairs, start=1):
            if ours != theirs:
                self.failures.append(
                    f"deck {deck}, engine {engine}: line {number} of the listing is "
                    f"{_shown(ours)}, but {other} has {_shown(theirs)}"
                )
                return False
        return True


def _shown(line: str | None) -> str:
    return "nothing" if line is None else repr(line.strip())


def disagreements(figures: dict[str, Figures], name: str) -> Iterator[str]:
    """Yield a message for each run whose variable ``name`` is too far from its 7040 value.

    ``figures`` has the values printed by each way of running a deck, such as "fortran" or "7040".
    """
    if REFERENCE not in figures:
        return
    wanted = figures[REFERENCE][name]
    allowed = ENGINE_TOLERANCE * abs(wanted) + last_place(str(wanted))
    for engine, printed in figures.items():
        if abs(printed[name] - wanted) > allowed:
            yield f"engine {engine}: {name} is {printed[name]}, but {REFERENCE} has {wanted}"
