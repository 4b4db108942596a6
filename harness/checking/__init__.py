"""Test someone else's port, in any language, by what it prints.

``verdict`` has the public ``check``. It runs the port with ``command``, and leaves the
rest to ``judging``, which also runs in the browser:

- ``decks`` chooses the decks, and ``expected`` works out what Baker's program prints.
- ``output`` finds the numbers in what the port printed.
- ``matching`` and ``listing`` decide whether it passes. An OK rests on no more than these.
- ``comparison`` finds what differs, by an ``alignment`` of the two lists of numbers.
- ``causes`` tries our port's ``departures`` to find why, and ``judge`` and ``report`` say so.

``sensitivity`` plants slips in our own port, to measure all this.
"""
