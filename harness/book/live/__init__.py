"""What lets a page run new values: Python in the reader's browser, or on ``--serve``."""
