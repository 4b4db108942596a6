"""Run one trial of a mutation test: audit the port with a ``pyport.machine`` module replaced.

The arguments are MODULE and SEED; the module's new source comes on standard input. Exits with 1 if
the audit would fail. Otherwise prints a hash of the port's output for decks outside the audit.
"""

import hashlib
import sys
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from itertools import islice
from types import ModuleType

AUDIT_DECKS, OTHER_DECKS = 25, 100  # For each program.
_MOST_BYTES = 4 * 2**30


class _Substitute(MetaPathFinder, Loader):
    """An import hook that loads the module ``name`` from ``text``, and not from its file."""

    def __init__(self, name: str, text: str) -> None:
        self._name, self._text = name, text

    def find_spec(self, name: str, *_: object, **__: object) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name == self._name else None

    def exec_module(self, module: ModuleType) -> None:
        exec(self._text, vars(module))


def _trial(seed: int) -> int:
    """Test the mutated ``pyport.machine``, quickest checks first, and return the exit status.

    The imports are inside the function, so that they load the mutated module.
    """
    from harness.audit.fields import check_fields
    from harness.audit.random_decks import audit_decks, short_decks
    from harness.audit.rules import broken_rules, long_deck_failures
    from harness.programs import all_programs
    from harness.running.engines import available_engines, print_listing
    from harness.verification.listings import Listings
    from harness.verification.operations import check_operations
    from pyport.machine import ARITHMETICS

    recorded = Listings(available_engines())
    check_operations(recorded.failures)
    if recorded.failures or any(broken_rules()):
        return 1
    recorded.check_recordings()
    if not recorded.failures:
        check_fields(recorded.failures)
    if recorded.failures:
        return 1
    from harness.audit.double_precision import double_difference

    for program in all_programs():
        for cards in islice(audit_decks(program, seed), AUDIT_DECKS):
            engines = {"single", "fortran"}.intersection(recorded.engines)
            listings = {print_listing(program, cards, each) for each in engines}
            if len(listings) > 1 or double_difference(program, cards):
                return 1
    if any(long_deck_failures()):
        return 1
    digest = hashlib.sha256()
    for program in all_programs():
        for cards in islice(short_decks(program, seed + 1), OTHER_DECKS):
            for arithmetic in ARITHMETICS:
                try:
                    digest.update(print_listing(program, cards, arithmetic).encode())
                except Exception:  # The audit has passed, so this must not count as caught.
                    digest.update(b"no listing")
    print(digest.hexdigest())
    return 0


if __name__ == "__main__":
    if sys.platform == "linux":
        import resource

        # A slip can make a loop that fills the memory.
        resource.setrlimit(resource.RLIMIT_DATA, (_MOST_BYTES, _MOST_BYTES))
    altered = _Substitute(f"pyport.machine.{sys.argv[1]}", sys.stdin.buffer.read().decode())
    sys.meta_path.insert(0, altered)
    sys.exit(_trial(int(sys.argv[2])))
