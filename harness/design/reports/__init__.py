"""The result classes of ``design`` and ``rate``, and their printed reports."""
