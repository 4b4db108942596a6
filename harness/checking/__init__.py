"""Test someone else's port, in any language, by what it prints.

The public ``check`` is in ``check_command``. It starts the port through the ``command`` module,
and leaves the rest to ``judge_port``, which also runs in the browser and uses these modules:

- ``decks`` chooses the decks, and ``expected`` works out what Baker's program prints.
- ``port_run`` holds the port's output for a deck, and ``output`` finds the numbers in it.
- ``pass_rule`` and ``listing`` decide whether the port passes. A pass needs no module below.
- ``first_difference`` finds what differs, by an ``alignment`` of the two lists of numbers.
- ``causes`` finds why, by trying the known ``departures`` from Baker's program on our own port.
- ``mend_rule`` checks that a mended Program V prints no loadings from the step after the best.
- ``right_variables`` lists the variables that a failing port gets right.
- ``failure_messages`` describes each failure, and ``report`` lays out the ``check_result``.
- ``advice`` suggests commands to run next, and ``deck_background`` says how a deck is unusual.

``marking`` checks many students' files, and ``mark_sheet`` lays out the results.
``sensitivity`` plants mistakes in our own port, to measure how many the checker catches.
"""
