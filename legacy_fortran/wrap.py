"""The build step that runs f90wrap: ``python wrap.py FOLDER SOURCE.f90 ...``.

f90wrap writes into its working folder, and meson cannot set one. It also writes each source's
path into a comment, which f2py may read as ASCII. So it is given the bare names of files in
its own folder, and a clone may lie under any name.
"""

import os
import sys

if __name__ == "__main__":
    from f90wrap.scripts.main import main

    folder, *sources = sys.argv[1:]
    os.chdir(folder)
    sys.argv[1:] = ["-m", "unused_python_classes", *map(os.path.basename, sources)]
    sys.exit(main())
