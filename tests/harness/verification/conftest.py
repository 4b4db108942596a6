import pytest

from harness.verification import listings

_LISTINGS = {}


@pytest.fixture(autouse=True)
def remembered_listings(monkeypatch):
    """Run each deck once, not at every `verify`. An altered port or card is a new key."""
    real = listings.print_listing

    def remembered(program, cards, engine, port, machine):
        key = port or program.port.run, tuple(cards), engine
        if key not in _LISTINGS:
            _LISTINGS[key] = real(program, cards, engine, port, machine)
        return _LISTINGS[key]

    monkeypatch.setattr(listings, "print_listing", remembered)
