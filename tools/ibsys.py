"""Compile and run one FORTRAN IV job under IBM's IBSYS system, on SIMH's emulated 7094."""

import hashlib
import re
import subprocess
import zipfile
import zlib
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

from tools.p7b import END_OF_FILE, card_records, printed_lines

EMULATOR = "i7094"
TIME_LIMIT = 60  # Seconds for one job. Each of ours takes about one.
# The SHA-256 digests of the two system tapes, from Paul Pierce's and Dave Pitts's IBSYS kit.
TAPES = {
    "ASYS1.BIN": "4da430c171a60dd8f2da0f3b24589d822559cb10e8a18c966719cee7ea3b4da0",
    "ASYS8.BIN": "80dc61f027aafeaa8b9b735079ad89981531350ef78298c6933c280a4747bcc8",
}
WHERE_TAPES_ARE = 'golden/README.md says where to get the tapes, under "Making them again"'

_JOB_CARDS = (
    "$LIST",
    "$DATE          010167",
    "$JOB           BAKER",
    "$EXECUTE       IBJOB",
    "$IBJOB         GO",
    "$IBFTC MAIN    NODECK",
)
_STOP_CARDS = ("$IBSYS", "$STOP")
_SCRIPT = (
    "set cpu 7094",
    "attach cdr reader",
    "attach cdp punch",
    "attach lpt printer",
    *(f"set mta{unit} format=p7b" for unit in range(1, 5)),
    *(f"attach mta{unit} {file}" for unit, file in enumerate([*TAPES, "job", "output"], start=1)),
    *(f"attach mta{unit} scratch{unit}" for unit in range(5, 11)),
    "boot mta1",
    "quit",  # Without it, the emulator prompts for ever.
)


class RecordingError(Exception):
    """A listing cannot be made. The message says why."""


class CompileError(RecordingError):
    """IBM's compiler or loader refused the source. The message holds its diagnostics."""


def read_tapes(path: Path) -> dict[str, bytes]:
    """Read the two system tapes from the kit's zip or from a folder, and check their digests."""
    try:
        if path.is_dir():
            files = [*path.glob("sw/IBSYS/*"), *path.iterdir()]
            tapes = {it.name.upper(): it.read_bytes() for it in files if it.name.upper() in TAPES}
        else:
            with zipfile.ZipFile(path) as kit:
                members = {PurePosixPath(it).name.upper(): it for it in kit.namelist()}
                tapes = {name: kit.read(members[name]) for name in TAPES if name in members}
    except OSError as error:
        raise RecordingError(f"cannot read {path}: {error.strerror}. {WHERE_TAPES_ARE}") from error
    except (zipfile.BadZipFile, zlib.error) as error:
        raise RecordingError(f"{path} is not a folder or a whole zip. {WHERE_TAPES_ARE}") from error
    for name, wanted in TAPES.items():
        if name not in tapes:
            raise RecordingError(f"{path} has no tape {name}. {WHERE_TAPES_ARE}")
        if (found := hashlib.sha256(tapes[name]).hexdigest()) != wanted:
            raise RecordingError(
                f"{name} in {path} is the wrong tape: its SHA-256 is {found}, not {wanted}"
            )
    return tapes


def job_tape(source: bytes, deck: bytes) -> bytes:
    """Put the control cards around a source and a deck, which are both P7B card records."""
    job = card_records(_JOB_CARDS) + source + card_records(["$DATA"]) + deck
    return job + END_OF_FILE + card_records(_STOP_CARDS) + END_OF_FILE


def run_job(job: bytes, tapes: dict[str, bytes]) -> str:
    """Run a job tape in the emulator, on copies of the system tapes, and return its listing."""
    with TemporaryDirectory() as folder:
        texts = {"reader": _STOP_CARDS, "script": _SCRIPT}
        files = {name: "\n".join([*lines, ""]).encode() for name, lines in texts.items()}
        for name, contents in {**tapes, **files, "job": job, "output": b""}.items():
            Path(folder, name).write_bytes(contents)
        try:
            subprocess.run(
                [EMULATOR, "script"],
                cwd=folder,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                timeout=TIME_LIMIT,
            )
        except subprocess.TimeoutExpired:
            raise RecordingError(f"the job hangs: it was stopped after {TIME_LIMIT} s") from None
        return program_listing(printed_lines(Path(folder, "output").read_bytes()))


def program_listing(lines: list[str]) -> str:
    """Cut what the program printed out of the whole job's output, which begins with the source."""
    output = "\n".join([*lines, ""])
    end = re.search(r"(?m)^. +\d+ LINES OUTPUT\.$", output)
    if end is None:
        raise RecordingError("the emulator stopped before the end of the job")
    start = re.search(r"(?m)^0UNUSED CORE .*\n0\n", output)
    if start is None or "\n0LEVEL=" in output:  # The loader's diagnostics begin so.
        diagnostics = re.findall(r"(?:SOURCE ERROR +\d+ +LEVEL|LEVEL=).*\n+.*", output)
        words = "; ".join(diagnostics or output[: end.start()].splitlines()[-10:]).split()
        raise CompileError(" ".join(words))
    return output[start.end() : end.start()]
