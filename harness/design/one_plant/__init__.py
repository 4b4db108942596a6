"""Size (``design``) or evaluate (``rate``) one plant's filters, by one formula or by several."""
