"""Test someone else's port, in any language, by what it prints.

``decks`` chooses the decks, and ``expected`` works out what Baker's program prints for
each. ``command`` runs the port. ``output`` finds the numbers in what it printed, and
``matching`` and ``listing`` compare them. ``judge`` says what is wrong on a deck, and
``causes`` why. ``verdict`` does these steps in turn, and ``sensitivity`` measures how
much they catch.
"""
