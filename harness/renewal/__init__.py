"""Regenerate the files derived from the reference data, after a figure in it is corrected.

This is ``make digests``. ``evidence`` updates golden/, and ``report_page`` and ``chart`` the
replication report's tables and chart. ``__main__`` runs them, and prints what changed.
"""
