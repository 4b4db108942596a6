"""Write output files atomically, and never over the input file."""

import os
import shutil
import stat
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from harness.errors import InputError
from harness.termination import raising_on_termination


@contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """Write a file atomically: yield a temporary path, and rename it to ``path`` on success."""
    target = Path(os.path.realpath(path))
    if target.exists() and not target.is_file():
        raise InputError(f"cannot write {path}: it is not a plain file")
    # A rename would ignore the file's own permissions, and os.access allows root anything.
    if target.exists() and not (os.access(target, os.W_OK) and target.stat().st_mode & 0o222):
        raise InputError(f"cannot write {path}: it is write-protected")
    draft = target.with_name(f".{os.getpid()}.{target.name}")
    with raising_on_termination():
        try:
            draft.touch()
            yield draft
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        except OSError as error:
            cause = (error.strerror or str(error)).lower()
            raise InputError(f"cannot write {path}: {cause}") from error
        finally:
            if os.path.exists(draft):
                draft.unlink()


def replace_changed(files: dict[Path, bytes]) -> list[Path]:
    """Replace the files whose contents differ: all of them, or none if one cannot be written."""
    changed = [it for it in files if not it.exists() or it.read_bytes() != files[it]]
    with ExitStack() as drafts:
        for path in changed:
            drafts.enter_context(replacing(path)).write_bytes(files[path])
    return changed


def refuse_to_overwrite(source: str | Path, target: str | Path) -> None:
    """Raise InputError if both paths lead to one file. "-" is standard input or output."""
    with suppress(OSError):  # A file that is missing, or a stream that is no file, is safe.
        read = os.stat(sys.stdin.fileno() if source == "-" else source)
        written = os.stat(sys.stdout.fileno() if target == "-" else os.path.realpath(target))
        if stat.S_ISREG(read.st_mode) and os.path.samestat(read, written):
            name = "standard output" if target == "-" else target
            raise InputError(f"{name} is the input file: give the output another name")
