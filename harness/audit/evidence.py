"""Run every check that the five Python ports, and their runtime library, match the Fortran."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

import pyport
from harness.audit.double_precision import double_difference
from harness.audit.fields import check_fields
from harness.audit.machine_slips import MachineMutation, mutate_machine
from harness.audit.mutation import Mutation, mutate
from harness.audit.pairing import Pairing, pair
from harness.audit.random_decks import audit_decks
from harness.audit.rules import broken_rules, long_deck_failures
from harness.audit.values import ValueComparison, compare_values
from harness.errors import fault_in_port
from harness.programs import NUMERALS, Program, all_programs, get_program
from harness.progress import Progress
from harness.running.engines import available_engines, fortran_left_out
from harness.verification.listings import Listings
from harness.verification.operations import check_operations
from legacy_fortran.source import SourceError

PROGRAM_SLIPS_FOR_EACH_MACHINE_SLIP = 6  # One in the machine takes far longer to try.


@dataclass
class Audit:
    """The results of comparing the Python ports with the Fortran, and any errors on the way."""

    seed: int
    fortran_left_out: str | None
    folder: Path = Path(pyport.__file__).resolve().parents[1]  # It holds the audited packages.
    pairings: list[Pairing] = field(default_factory=list)
    values: dict[int, ValueComparison] = field(default_factory=dict)
    double_decks: int = 0
    recordings_matched: int = 0
    operations_matched: int = 0
    fields_matched: dict[str, int] = field(default_factory=dict)  # By arithmetic.
    machine_failures: list[str] = field(default_factory=list)
    mutation: Mutation | None = None
    machine_mutation: MachineMutation | None = None
    errors: list[str] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return (
            not self.errors
            and not self.machine_failures
            and not any(each.mismatches for each in self.pairings)
            and all(each.ok for each in self.values.values())
            and not any(each and each.missed for each in (self.mutation, self.machine_mutation))
        )


def audit(decks: int, seed: int, slips: int = 0, progress: bool = False) -> Audit:
    """Compare the five Python ports, and pyport/machine on which they run, with the Fortran.

    ``decks`` is how many random decks to run; each program gets a fifth, and at least one.
    ``slips`` is how many small faults to plant in the programs, for mutation testing. None is
    planted if the audit already fails, since any fault would then seem to be caught.
    """
    result = Audit(seed, fortran_left_out())
    with Progress("comparing values", 2 * decks, progress) as meter:
        for number, numeral in NUMERALS.items():
            with _reporting_errors(f"Program {numeral}", result):
                _audit_program(get_program(number), decks, result, meter)
        # A port that has failed so far may never stop, and what follows has no limit of steps.
        if result.ok:
            with _reporting_errors("The machine", result):
                _audit_machine(decks, result, meter)
    if slips and result.ok:
        result.mutation = mutate(slips, seed, progress)
        in_machine = max(slips // PROGRAM_SLIPS_FOR_EACH_MACHINE_SLIP, 1)
        result.machine_mutation = mutate_machine(in_machine, seed, progress)
    return result


@contextmanager
def _reporting_errors(subject: str, result: Audit) -> Iterator[None]:
    try:
        yield
    except SourceError as error:
        result.errors.append(f"{subject}: {error}")
    except Exception as error:  # A broken port is a finding, whatever it raises.
        cause = fault_in_port(error) or f"{type(error).__name__}: {error}"
        result.errors.append(f"{subject}: {cause}")


def _share_of(decks: int, program: Program, seed: int) -> Iterator[list[str]]:
    share = len(range(program.number - 1, decks, len(NUMERALS)))
    return islice(audit_decks(program, seed), max(share, 1))


def _audit_program(program: Program, decks: int, result: Audit, meter: Progress) -> None:
    result.pairings.append(pair(program.number))
    if not result.fortran_left_out:
        share = _share_of(decks, program, result.seed)
        result.values[program.number] = compare_values(program, share, meter)


def _audit_machine(decks: int, result: Audit, meter: Progress) -> None:
    failures = result.machine_failures
    for program in all_programs():
        for cards in _share_of(decks, program, result.seed):
            if difference := double_difference(program, cards):
                failures.append(difference)
                break
            result.double_decks += 1
            meter.advance()
    result.fields_matched = check_fields(failures)
    result.operations_matched = check_operations(failures)
    failures += [*broken_rules(), *long_deck_failures()]
    listings = Listings(available_engines())
    listings.check_recordings(listings.engines)
    result.recordings_matched = listings.recordings_matched
    failures += listings.failures
