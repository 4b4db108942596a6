"""Regenerate the checksums and other derived files (``make digests``), and print each change."""

import difflib
import sys
from pathlib import Path

import golden
from harness.errors import InputError
from harness.files.output import replace_changed
from harness.layout import counted, paragraph
from harness.renewal import evidence, report_page
from harness.running.engines import fortran_left_out
from harness.verification.digests import changed_evidence
from legacy_fortran.source import SourceError

_MOST_REASONS = 10
_LEFT_TO_DO = (
    "Sentences are not rewritten. If a verdict changed, reread the notes in golden/ledger, "
    "README.md and docs/verification.md; `make test` names the old totals that they and the "
    "tests still quote."
)


def main() -> int:
    """Regenerate the derived files. Return 0, 1 if a check fails, or 2 for a damaged file."""
    try:
        for change in changed_evidence():
            print(paragraph(change, "Found: "))
        corrected, root = evidence.corrections(), golden.ROOT
        with evidence.working_copy():
            texts = {root / name: text for name, text in evidence.renew_in_place().items()}
            page = root.parent / "docs/verification.md"  # An installed package has none.
            pages, news = report_page.renewed_files(page) if page.is_file() else ({}, [])
        renewed = _replace(texts | pages)
    except evidence.RefusedError as refusal:
        reasons = refusal.args
        print(f"NOTHING WAS RENEWED. No correction explains {counted(len(reasons), 'failure')}:")
        print("\n".join(paragraph(each, "  - ") for each in reasons[:_MOST_REASONS]))
        return 1
    except (golden.DamagedError, InputError, SourceError) as error:
        print(f"error: {error}\nNothing was renewed.", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    if left_out := fortran_left_out():
        print(paragraph(f"THE FORTRAN WAS NOT CHECKED: {left_out}"))
    summary = f"Renewed {counted(renewed, 'file')}, and `verify --all` passes."
    print(paragraph(f"{summary} {_LEFT_TO_DO}" if renewed else summary))
    if news:
        causes = "; ".join(it for it in corrected if not it.endswith(".lst"))
        print("\n" + paragraph(f"NOTE WHAT FOLLOWS from the change to {causes or 'the project'}:"))
        print("\n".join(paragraph(each, "  - ") for each in news))
    return 0


def _replace(texts: dict[Path, str]) -> int:
    """Write the ``texts`` that differ from their files, print diffs, and count the files changed.

    Either all of those files are replaced, or none is.
    """
    old = {path: path.read_bytes().decode() if path.exists() else "" for path in texts}
    changed = replace_changed({path: text.encode() for path, text in texts.items()})
    for path in changed:
        print(f"\nRenewed {path.relative_to(golden.ROOT.parent).as_posix()}")
        if path.name != golden.DIGESTS and path.suffix != ".svg":
            lines = [*difflib.unified_diff(old[path].splitlines(), texts[path].splitlines(), n=0)]
            print("\n".join(f"  {line}" for line in lines[2:] if not line.startswith("@@")))
    return len(changed)


if __name__ == "__main__":
    sys.exit(main())
