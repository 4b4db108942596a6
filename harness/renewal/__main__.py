"""Run a renewal, and print each line that it changed."""

import difflib
import sys
from pathlib import Path

import golden
from harness.errors import InputError
from harness.files.output import replacing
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
    """The exit status is 0 if all is renewed, 1 if refused, and 2 for a file that is damaged."""
    try:
        for change in changed_evidence():
            print(paragraph(change, "Found: "))
        renewed = _replace(evidence.renewed_files())
        renewed += _replace(report_page.renewed_files())
    except evidence.RefusedError as refusal:
        reasons = refusal.args
        print(
            f"NOTHING WAS RENEWED. No corrected figure explains {counted(len(reasons), 'failure')}:"
        )
        print("\n".join(paragraph(each, "  - ") for each in reasons[:_MOST_REASONS]))
        return 1
    except (golden.DamagedError, InputError, SourceError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    if left_out := fortran_left_out():
        print(paragraph(f"THE FORTRAN WAS NOT CHECKED: {left_out}"))
    summary = f"Renewed {counted(renewed, 'file')}, and `verify --all` passes."
    print(paragraph(f"{summary} {_LEFT_TO_DO}" if renewed else summary))
    return 0


def _replace(texts: dict[Path, str]) -> int:
    """Write the files whose text differs, and return how many did."""
    count = 0
    for path, text in texts.items():
        old = path.read_bytes().decode() if path.exists() else ""
        if text == old:
            continue
        with replacing(path) as draft:
            draft.write_bytes(text.encode())
        count += 1
        print(f"\nRenewed {path.relative_to(golden.ROOT.parent).as_posix()}")
        if path.name != golden.DIGESTS and path.suffix != ".svg":
            lines = list(difflib.unified_diff(old.splitlines(), text.splitlines(), n=0))
            print("\n".join(f"  {line}" for line in lines[2:] if not line.startswith("@@")))
    return count


if __name__ == "__main__":
    sys.exit(main())
