"""The build's backend, and the set-up that ``make`` does. The product imports none of it."""
