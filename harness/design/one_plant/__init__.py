"""``design`` and ``rate``: one plant, by one formula or by several."""
