"""Gather the audit's evidence for the five programs."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from harness.audit.mutation import Mutation, mutate
from harness.audit.pairing import Pairing, pair, port_text
from harness.audit.random_decks import random_decks
from harness.audit.values import Values, compare_values
from harness.errors import fault_in_port
from harness.programs import NUMERALS, Program, get_program
from harness.progress import Progress
from harness.running.engines import fortran_left_out
from legacy_fortran.source import SourceError


@dataclass(frozen=True)
class Audit:
    seed: int
    pairings: list[Pairing]
    values: dict[int, Values]
    mutation: Mutation | None
    fortran_left_out: str | None
    errors: list[str]  # Evidence that could not be gathered, since a program is broken.

    @property
    def ok(self) -> bool:
        return (
            not self.errors
            and not any(each.mismatches for each in self.pairings)
            and all(each.ok for each in self.values.values())
            and not (self.mutation and self.mutation.missed)
        )


def audit(decks: int, seed: int, slips: int = 0, progress: bool = False) -> Audit:
    """Audit the five ports, and return the evidence.

    ``decks`` is how many random decks to run in all; each program gets a fifth, and at least
    one. ``slips`` is how many slips to plant. None is planted if a port already fails to
    pair, since any slip would then seem to be caught.
    """
    left_out = fortran_left_out()
    pairings, values, errors = [], {}, []
    with Progress("comparing values", decks, progress) as meter:

        def counted_decks(program: Program) -> Iterator[list[str]]:
            share = len(range(program.number - 1, decks, len(NUMERALS)))
            for cards in islice(random_decks(program, seed), max(share, 1)):
                yield cards
                meter.advance()

        for number, numeral in NUMERALS.items():
            try:
                pairings.append(pair(number))
                program = get_program(number)
                if not left_out:
                    port, text = program.port.run, port_text(program)
                    values[number] = compare_values(program, port, text, counted_decks(program))
            except SourceError as error:
                errors.append(f"Program {numeral}: {error}")
            except Exception as error:  # A broken program is a finding, whatever it raises.
                cause = fault_in_port(error) or f"{type(error).__name__}: {error}"
                errors.append(f"Program {numeral}: {cause}")
    sound = not errors and not any(each.mismatches for each in pairings)
    mutation = mutate(slips, seed, progress) if slips and sound else None
    return Audit(seed, pairings, values, mutation, left_out, errors)
