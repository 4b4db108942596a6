"""Working backwards: from printed figures to the inputs that would have printed them.

``question`` reads what is asked, and ``problem`` runs the port on trial inputs.
``landscape`` and ``search`` find where the figures fit, ``region`` how far that reaches,
and ``rounding`` the simplest inputs there. ``solve`` puts them together for any deck,
and ``tables`` for Tables I to III.
"""
