"""Replace a file whole, or leave it as it was."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from harness.errors import InputError
from harness.termination import raising_on_termination


@contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """Give a temporary file to write, and rename it to ``path`` only if nothing goes wrong."""
    target = Path(os.path.realpath(path))
    if target.exists() and not target.is_file():
        raise InputError(f"cannot write {path}: it is not a plain file")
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


def refuse_to_overwrite(source: str | Path, target: str | Path) -> None:
    if os.path.exists(source) and os.path.exists(target) and os.path.samefile(source, target):
        raise InputError(f"{target} is the input file: give the output another name")
