"""A lock, so that only one thread at a time parses the Fortran or a port.

fparser keeps its grammar in global variables, and clears them whenever a parser is made.
A thread that parsed meanwhile would take good Fortran for bad, and that would be cached.
"""

import os
import threading

reading_sources = threading.RLock()

# A fork waits for the reader to finish. Otherwise the child would inherit half a grammar,
# and a lock that no thread of its own could release. Not every platform can fork.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=reading_sources.acquire,
        after_in_parent=reading_sources.release,
        after_in_child=reading_sources.release,
    )
