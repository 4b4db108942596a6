"""``fit``: a rate constant from a filter's measurements."""
