"""Mutation-test the five ports: plant small faults, and see which kind of check catches each."""

import random
from collections import Counter
from dataclasses import dataclass, field
from itertools import islice

import legacy_fortran
from harness.audit.pairing import pair, port_text
from harness.audit.random_decks import random_decks
from harness.audit.slips import Slip, slips
from harness.audit.values import Comparer, FortranRun, run_fortran
from harness.programs import Program, all_programs
from harness.progress import Progress
from harness.running.engines import Port, compile_port
from harness.verification.cells import REFERENCE
from harness.verification.listings import Listings
from harness.verification.tables import check_tables

DECKS_A_SLIP = 25


@dataclass
class Mutation:
    """Counts of faults planted in the ports, and of those that each kind of check caught."""

    planted: Counter[str] = field(default_factory=Counter)
    by_tables: Counter[str] = field(default_factory=Counter)
    by_values: Counter[str] | None = None
    by_statements: Counter[str] = field(default_factory=Counter)
    missed: list[str] = field(default_factory=list)


def _cells(ports: dict[int, Port]) -> list[str]:
    """Compute the 105 cells of Baker's tables, rounded as printed, with these Python ``ports``."""
    tables = check_tables(Listings((REFERENCE,), ports), as_stated=False, failures=[])
    return [cell.rounded() for table in tables for cell in table.cells]


def _sample(count: int, seed: int) -> list[tuple[Program, Slip]]:
    every = [(program, slip) for program in all_programs() for slip in slips(port_text(program))]
    random.Random(seed).shuffle(every)
    # Comparisons are few, and decide what a search does on a tie, so all of them are planted.
    return sorted(every, key=lambda each: each[1].kind != "comparison")[:count]


def mutate(count: int, seed: int, progress: bool = False) -> Mutation:
    """Mutation-test the five ports with a random sample of up to ``count`` small faults."""
    result = Mutation()
    references: dict[Program, list[FortranRun]] = {}
    if legacy_fortran.available():
        result.by_values = Counter()
        for program in all_programs():
            decks = islice(random_decks(program, seed), DECKS_A_SLIP)
            # The short decks first, since most slips show on any deck.
            references[program] = [run_fortran(program, each) for each in sorted(decks, key=len)]
    sound_cells, sample = _cells({}), _sample(count, seed)
    with Progress("planting slips", len(sample), progress) as meter:
        for program, slip in sample:
            text = slip.plant()
            result.planted[slip.kind] += 1
            if pair(program.number, text).mismatches:
                result.by_statements[slip.kind] += 1
            else:
                result.missed.append(f"{program.name}, line {slip.line}: {slip.kind}")
            try:
                port = compile_port(program, text)
            except (SyntaxError, ValueError):
                port = None  # It does not even load, which anything would notice.
            changes_a_cell = port is None or _cells({program.number: port}) != sound_cells
            result.by_tables[slip.kind] += int(changes_a_cell)
            if result.by_values is not None:
                comparer = Comparer(program, port, text) if port else None
                caught = not comparer or any(map(comparer.difference, references[program]))
                result.by_values[slip.kind] += int(caught)
            meter.advance()
    return result
