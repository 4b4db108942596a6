"""Regenerate the derived files in golden/: decks of stated inputs, expected results, checksums.

Regenerating must not hide a bug in our code. So an expected result changes only where a correction
to the reference data accounts for the change. The work is done on a copy of golden/, on which
``verify`` must pass before any real file is replaced.
"""

import json
import re
import shutil
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import golden
from golden.checked_toml import parse
from golden.shapes import SHAPES
from harness.programs import program_of
from harness.verification.cells import REFERENCE, Cell
from harness.verification.changes import changed_figures, printed_figures, short_digest
from harness.verification.digests import (
    FIGURE_MARK,
    RECORDED_MARK,
    changed_files,
    evidence_files,
    listed_digests,
)
from harness.verification.figures import read_inputs
from harness.verification.listings import Listings, golden_cards
from harness.verification.other_figures import check_other_figures
from harness.verification.own_inputs import repunched
from harness.verification.stated import stated_inputs
from harness.verification.tables import computed_tables
from harness.verification.verify import verify
from legacy_fortran.source import read_program, source_name

_TABLES, _OTHERS = "golden/printed/tables.toml", "golden/printed/other-figures.toml"
_BEFORE = "Before the program was corrected from the page: "


class RefusedError(Exception):
    """Raised, with the reasons, when regenerating the reference files could hide a failure."""


def corrections() -> dict[str, str | None]:
    """Find the deliberate changes to the reference data since its checksums were saved.

    Map each corrected figure's name to its new text, and each re-recorded IBM output file to None.
    """
    marked = [name for name, it in listed_digests()[1].items() if it == RECORDED_MARK.split()[1]]
    return changed_figures(_TABLES) | changed_figures(_OTHERS) | dict.fromkeys(marked)


def renew_in_place() -> dict[str, str]:
    """Regenerate the derived files in a copy of golden/, and return each new text by file name."""
    _refuse_changed_recordings()
    for name, shape in SHAPES.items():
        parse(f"golden/{name}.toml", golden.read_text(f"{name}.toml"), shape)
    _refuse_undone_repairs()
    corrected, texts = corrections(), dict[str, str]()
    for step in _with_unix_line_ends, _stated_decks, lambda: _ledger(corrected):
        texts |= _write(dict(step()))
    texts |= _write({golden.DIGESTS: digest_list()})
    if failures := verify(everything=True).failures or verify(as_stated=True).failures:
        raise RefusedError(*failures)
    return texts


def digest_list() -> str:
    """Make the text of golden/SHA256SUMS for the current files, in ``sha256sum``'s format."""
    files = evidence_files()
    lines = [f"{golden.digest(path.read_bytes())}  {name}" for name, path in files.items()]
    for file in files:
        figures = printed_figures(file).items()
        lines += (f"{FIGURE_MARK}{short_digest(text)}  {name}" for name, text in figures)
    return "\n".join(lines) + "\n"


def _refuse_changed_recordings() -> None:
    """Refuse edits to the Fortran or to IBM's saved output, which could let a broken port pass."""
    listed, _ = listed_digests()
    reasons = [
        f"{name} has changed or is missing, and IBM's compiler took or printed that very file. "
        "If you meant the change, run `make recordings` first"
        for name in changed_files()
        if name in listed and name.startswith(("golden/recordings/", "legacy_fortran/"))
    ]
    if reasons:
        raise RefusedError(*reasons)


def _refuse_undone_repairs() -> None:
    """Raise if our list of repairs to the scanned source has one that the Fortran no longer has."""
    reasons = [
        f"golden/ledger/repairs.toml lists the repair {repair['restored']}, which "
        f"{source_name(number)} no longer has. Delete that entry, or correct it"
        for repair in golden.load("ledger/repairs")["repair"]
        for number in repair["programs"]
        if not any(repair["restored"] in each.text for each in read_program(number))
    ]
    if reasons:
        raise RefusedError(*reasons)


@contextmanager
def working_copy() -> Iterator[None]:
    """Point ``golden.ROOT`` at a temporary copy of golden/."""
    real = golden.ROOT
    with TemporaryDirectory() as folder:
        golden.ROOT = shutil.copytree(real, Path(folder, "golden"))
        try:
            yield
        finally:
            golden.ROOT = real


def _write(texts: dict[str, str]) -> dict[str, str]:
    for name, text in texts.items():
        (golden.ROOT / name).write_bytes(text.encode())
    return texts


def _with_unix_line_ends() -> Iterator[tuple[str, str]]:
    """Convert the TOML files to LF, as Git stores them, so that digests hold in a fresh clone."""
    for name in (f"{each}.toml" for each in SHAPES):
        yield name, golden.read_text(name).replace("\r\n", "\n")


def _stated_decks() -> Iterator[tuple[str, str]]:
    """Yield the path and corrected text of each as-stated deck that differs from the thesis."""
    for deck, wanted in stated_inputs():
        punched = read_inputs(program_of(deck), golden_cards(deck))
        values = {name: it for name, (it, _) in wanted.items() if punched.get(name) != it}
        if values:
            yield f"as-stated/{deck}.cards", repunched(deck, values)


def _ledger(corrections: dict[str, str | None]) -> dict[str, str]:
    inferred, stated = (
        [cell for table in computed_tables(as_stated).values() for cell in table.cells]
        for as_stated in (False, True)
    )
    sections = check_other_figures(Listings((REFERENCE,)), failures=[])
    others = [cell for section in sections for cell in section.cells]
    totals = golden.load("ledger/totals")
    recordings = len(list(golden.ROOT.glob("recordings/**/program*.lst")))
    totals["recordings"]["listings"] = max(recordings, totals["recordings"]["listings"])
    if corrections:
        for name, cells in ("inferred", inferred), ("stated", stated), ("others", others):
            found = Counter(cell.verdict for cell in cells)
            totals[name] = {it: found[it] for it in [*totals[name], *found] if found[it]}
    lines = (
        f"{name} = {{ {', '.join(f'{key} = {count}' for key, count in counts.items())} }}\n"
        for name, counts in totals.items()
    )
    return {
        "ledger/totals.toml": _opening_comment("ledger/totals.toml") + "".join(lines),
        "ledger/verdicts.toml": _verdicts([*inferred, *others], corrections),
        "ledger/faults.toml": _faults(corrections),
    }


def _faults(corrections: dict[str, str | None]) -> str:
    """Mark the evidence for each 1967 bug as old, if the listing that it quotes has changed."""
    text = golden.read_text("ledger/faults.toml")
    for fault in golden.load("ledger/faults")["fault"]:
        old = fault["evidence"]
        if _has_new_listing(fault.get("deck"), corrections) and not old.startswith(_BEFORE):
            text = text.replace(_quoted(old), _quoted(_BEFORE + old))
    return text


def _verdicts(cells: list[Cell], corrections: dict[str, str | None]) -> str:
    ledger = golden.load("ledger/verdicts")
    groups = {
        section["title"]: f"{_OTHERS}, {key}"
        for key, section in golden.load("printed/other-figures").items()
    }
    for cell in cells:
        if not _is_corrected(cell, groups.get(cell.table, f"{_TABLES}, {cell.table}"), corrections):
            continue
        entry = {"printed": cell.printed, "computed": cell.rounded(), "verdict": cell.verdict}
        if cell.verdict == "exact":
            ledger.pop(cell.name, None)
        elif not entry.items() <= ledger.get(cell.name, {}).items():
            ledger[cell.name] = entry  # Any note was about the old figure.
    entries = (
        f"[{_quoted(name)}]\n" + "".join(f"{key} = {_quoted(it)}\n" for key, it in entry.items())
        for name, entry in ledger.items()
    )
    return _opening_comment("ledger/verdicts.toml") + "\n".join(entries)


def _is_corrected(cell: Cell, group: str, corrections: dict[str, str | None]) -> bool:
    """Tell whether ``corrections`` to our reference data could change a table ``cell``'s result.

    They could if they alter its printed number, its inputs, or the saved listing of its deck.
    """
    for name, text in corrections.items():
        if name.startswith(f"{group}, "):
            part, *keys = name.removeprefix(f"{group}, ").split(", ")
            # In a table, one volume can decide whether another is a misprint.
            is_own = keys[:1] == [cell.formula] and (text == cell.printed or part == "computed")
            if is_own or part in ("conditions", "actual", "given"):
                return True
    return _has_new_listing(cell.deck, corrections)


def _has_new_listing(deck: str | None, corrections: dict[str, str | None]) -> bool:
    return deck is not None and any(name.endswith(f"/{deck}.lst") for name in corrections)


def _opening_comment(name: str) -> str:
    return re.split(r"(?m)^(?=[^#\n])", golden.read_text(name), maxsplit=1)[0]


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)  # A JSON string is a TOML string too.
