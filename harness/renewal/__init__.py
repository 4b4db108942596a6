"""``make digests``: renew all that follows from a corrected figure or listing.

``evidence`` renews the files of golden/, and ``report_page`` and ``chart`` the tables and the
chart of the replication report. ``__main__`` runs them, and prints what changed.
"""
