"""Work backwards, from the numbers that a program printed to the inputs that would print them.

``question`` parses the request, and ``problem`` runs the port on trial inputs. ``landscape`` and
``search`` find inputs that reproduce the numbers, ``region`` finds how far those inputs can vary,
and ``rounding`` picks the roundest of them. ``solve`` combines these steps. ``decks`` applies the
method to any deck, and ``tables`` to Tables I to III. When no inputs fit a deck, ``misprints``
looks for a misprinted number.
"""
