"""``make recordings IBSYS=PATH``: make the listing of each deck in golden/recordings/ again.

No file is written until every job has run.
"""

import os
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import golden
from harness.errors import InputError
from harness.files.output import replace_changed
from harness.verification.digests import RECORDED_MARK
from legacy_fortran.source import PROGRAMS, source_path
from tools import ibsys
from tools.ibsys import CompileError, RecordingError
from tools.p7b import card_records


def _name(path: Path) -> str:
    return path.relative_to(golden.ROOT.parent).as_posix()


def _source_of(deck: Path) -> Path:
    """Find the Fortran file that reads ``deck``, from its folder or the start of its name."""
    if deck.with_name("convert.f").exists():
        return deck.with_name("convert.f")
    named = re.match(r"program(\d)-", deck.name)
    if named is None or int(named[1]) not in PROGRAMS:
        raise RecordingError(f"{_name(deck)}: begin its name with its program, as in program3-")
    return golden.ROOT.parent / "legacy_fortran" / source_path(int(named[1])).name


def _punched(path: Path) -> bytes:
    """Turn each line of a source or a deck into a card on tape."""
    cards = path.read_text(encoding="utf-8-sig", errors="replace").splitlines()
    try:
        for number, card in enumerate(cards, start=1):
            if card.startswith("$"):
                raise ValueError(f"line {number}: IBSYS takes a $ in column 1 as a command")
        return card_records(cards)
    except ValueError as error:
        raise RecordingError(f"{_name(path)}, {error}") from error


def record(tapes: dict[str, bytes]) -> dict[Path, bytes]:
    """Run every deck, and return the contents that each .lst file should have."""
    decks = sorted(golden.ROOT.glob("recordings/**/*.cards"))
    jobs = {it: ibsys.job_tape(_punched(_source_of(it)), _punched(it)) for it in decks}

    def listing(deck: Path) -> bytes:
        try:
            return ibsys.run_job(jobs[deck], tapes).encode()
        except CompileError as error:
            source = _name(_source_of(deck))
            raise RecordingError(f"IBM's compiler refuses {source}: {error}") from error
        except RecordingError as error:
            raise RecordingError(f"{_name(deck)}: {error}") from error

    print(f"Running {len(decks)} decks on the emulated 7094: about a minute.", file=sys.stderr)
    # At the first error, map cancels the jobs that have not begun.
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        listings = list(pool.map(listing, decks))
    return {deck.with_suffix(".lst"): it for deck, it in zip(decks, listings, strict=True)}


def _digest_list(listings: dict[Path, bytes]) -> bytes:
    """Update golden/SHA256SUMS for the files that the compiler took and printed.

    ``make digests`` accepts a change in those files only by this way. Each one that changed gets
    a mark, which tells ``make digests`` that its program's verdicts may change too.
    """
    decks = [it.with_suffix(".cards") for it in listings]
    files = listings | {it: it.read_bytes() for it in {*decks, *map(_source_of, decks)}}
    digests = {_name(path): golden.digest(contents) for path, contents in files.items()}
    lines = []
    for line in golden.read_text(golden.DIGESTS).splitlines():
        listed, _, name = line.partition("  ")
        if line.startswith("#") or digests.get(name, listed) == listed:
            lines.append(line)
        else:
            lines += [f"{digests[name]}  {name}", f"{RECORDED_MARK}  {name}"]
    return "\n".join([*lines, ""]).encode()


def main(tapes_path: str) -> int:
    """Return the exit status: 0, or 2 where golden/ was left as it was because of an error."""
    try:
        if not tapes_path:
            usage = "give the IBSYS kit's zip, or a folder of its tapes: make recordings IBSYS=PATH"
            raise RecordingError(f"{usage}. {ibsys.WHERE_TAPES_ARE}")
        listings = record(ibsys.read_tapes(Path(tapes_path).expanduser()))
        changed = replace_changed(listings | {golden.ROOT / golden.DIGESTS: _digest_list(listings)})
    except (RecordingError, golden.DamagedError, InputError, OSError) as error:
        print(f"recordings: error: {error}\ngolden/ is as it was.", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    for path in changed:
        print(f"Wrote {_name(path)}")
    outcome = "Now run `make digests`." if changed else "Each is the same, byte for byte."
    print(f"Made {len(listings)} listings. {outcome}")
    return 0


if __name__ == "__main__":
    sys.exit(main(os.environ.get("IBSYS", "")))
