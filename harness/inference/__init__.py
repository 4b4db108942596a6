"""Work backwards, from printed figures to the inputs that would have printed them.

``question`` reads what is asked, and ``problem`` runs the port on trial inputs.
``landscape`` and ``search`` find where the figures fit, ``region`` how far that reaches,
and ``rounding`` the simplest inputs there. ``solve`` puts them together. ``decks`` applies it to
any deck, with ``misprints`` where nothing fits, and ``tables`` to Tables I to III.
"""
