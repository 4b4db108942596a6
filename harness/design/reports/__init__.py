"""The results of ``design`` and ``rate``, and their text."""
