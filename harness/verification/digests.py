"""Check that each reference data file has the SHA-256 digest that golden/SHA256SUMS lists.

This guards against accidents, not forgery: whoever can change a file can change the list.
``make digests`` renews the list after a deliberate change.
"""

from pathlib import Path

import golden
from legacy_fortran import source

FIGURE_MARK = "# "  # Begins a line of the list that is for one printed figure, not for a file.
RECORDED_MARK = "# recorded"  # Begins a line for a file that `make recordings` found changed.
_SUFFIXES = (".cards", ".csv", ".f", ".lst", ".toml")  # Leaves out editors' backups and the like.


def evidence_files() -> dict[str, Path]:
    """Find the data files in golden/ and the five Fortran sources, by their paths in a clone."""
    found = {
        f"golden/{path.relative_to(golden.ROOT).as_posix()}": path
        for path in sorted(golden.ROOT.rglob("*"))
        if path.suffix in _SUFFIXES and path.is_file()
    }
    programs = filter(Path.exists, map(source.source_path, source.PROGRAMS))
    return found | {f"legacy_fortran/{path.name}": path for path in programs}


def listed_digests() -> tuple[dict[str, str], dict[str, str]]:
    """Read golden/SHA256SUMS as two {name: digest} maps: of files, and of the thesis's numbers."""
    files: dict[str, str] = {}
    figures: dict[str, str] = {}
    for number, line in enumerate(golden.read_text(golden.DIGESTS).splitlines(), start=1):
        digest, _, name = line.removeprefix(FIGURE_MARK).partition("  ")
        if line and not name:
            place = f"golden/{golden.DIGESTS}, line {number}"
            raise golden.DamagedError(f"{place}: not a digest and a name")
        if line:
            (figures if line.startswith(FIGURE_MARK) else files)[name] = digest
    return files, figures


def changed_files() -> list[str]:
    """Name the files that were changed, added or removed since golden/SHA256SUMS was made."""
    listed, _ = listed_digests()
    found = {name: golden.digest(path.read_bytes()) for name, path in evidence_files().items()}
    return [name for name in listed | found if listed.get(name) != found.get(name)]


def changed_evidence() -> list[str]:
    """Describe each file, and each printed figure, that does not match golden/SHA256SUMS."""
    files = changed_files()
    if not files:
        return []
    from harness.verification.changes import describe_change

    return [sentence for file in files for sentence in describe_change(file)]
