"""Test someone else's port, in any language, by what it prints.

``check_command`` has the public ``check``. It runs the port with ``command``, and leaves the
rest to ``judge_port``, which also runs in the browser:

- ``decks`` chooses the decks, and ``expected`` works out what Baker's program prints.
- ``port_run`` holds what the port did with a deck, and ``output`` finds the numbers in that.
- ``pass_rule`` and ``listing`` decide whether it passes. An OK rests on no more than these.
- ``first_difference`` finds what differs, by an ``alignment`` of the two lists of numbers.
- ``causes`` tries our port's ``departures`` to find why.
- ``mend_rule`` finds the late loadings that a mended Program V still prints.
- ``right_variables`` lists what a port that fails has right.
- ``failure_messages`` describes each failure, and ``report`` lays out the ``check_result``.
- ``advice`` has the sentences that name a terminal's commands, and ``deck_background`` those
  on what is unusual about a deck.

``marking`` checks a class's files, and ``mark_sheet`` lays out their verdicts.
``sensitivity`` plants slips in our own port, to measure all this.
"""
