"""Read a file's bytes, detect their encoding, and decode them."""

import codecs
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import nullcontext, suppress
from itertools import chain
from pathlib import Path

from harness.errors import InputError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # Before UTF-16, whose mark it begins with.
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f]")
_SAMPLE = 4096
_BLOCK = 1 << 20

FALLBACK_ENCODING = "cp1252"


def display_name(path: str | Path) -> str:
    return "standard input" if path == "-" else str(path)


def read_bytes(path: str | Path, limit: int) -> bytes:
    """Read a file, or standard input for ``-``. Raises InputError past ``limit`` bytes."""
    return b"".join(read_blocks(path, limit))


def read_blocks(path: str | Path, limit: int) -> Iterator[bytes]:
    """Read a file, or standard input for ``-``, in blocks. Raises InputError past ``limit``."""
    too_large = InputError(f"{display_name(path)} is larger than the limit of {limit // 10**6} MB")
    try:
        if path != "-" and Path(path).stat().st_size > limit:
            raise too_large
        with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
            left = limit
            while block := file.read(_BLOCK):
                left -= len(block)
                if left < 0:
                    raise too_large
                yield block
    except OSError as error:
        raise InputError(f"cannot read {path}: {(error.strerror or '').lower()}") from error


def detect_encoding(data: Iterable[bytes]) -> str:
    """Detect the encoding of a file's bytes, by its byte-order mark or else by its content.

    Which legacy code page it is can only be guessed.
    """
    blocks = iter(data)
    first = next(blocks, b"")
    for mark, encoding in _BYTE_ORDER_MARKS:
        if first.startswith(mark):
            return encoding
    sample = first[:_SAMPLE]
    if sample.count(0) > len(sample) // 4:
        return "utf-16-le" if sample[1::2].count(0) > sample[::2].count(0) else "utf-16-be"
    with suppress(UnicodeDecodeError):
        for _ in codecs.iterdecode(chain([first], blocks), "utf-8"):
            pass
        return "utf-8"
    if not re.search(b"[ 0-9]", sample) and re.search(b"[\xf0-\xf9]", sample):
        return "cp037"  # EBCDIC, as card images from a mainframe are.
    # DOS and the classic Mac each have their own byte for a no-break space.
    for space, encoding in (b"\xff", "cp850"), (b"\xca", "mac-roman"):
        if re.search(space + rb"[\d.]|[\d.]" + space, sample):
            return encoding
    return FALLBACK_ENCODING


def decode(data: bytes, name: str) -> str:
    """Decode a whole file, detecting its encoding. Raises InputError if it is not text."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{name} is a binary workbook or document: save it as CSV or plain text")
    encoding = detect_encoding([data])
    if encoding == FALLBACK_ENCODING:  # Another code page has letters that this one lacks.
        data = data.decode(encoding, "replace").encode(encoding, "replace")
    return "".join(decode_blocks([data], name, encoding)).removeprefix("\ufeff")


def decode_blocks(
    blocks: Iterable[bytes], name: str, encoding: str, advice: str = "save it as UTF-8"
) -> Iterator[str]:
    """Decode file ``name`` block by block. If that fails, the error message ends in ``advice``."""
    lines = 1
    try:
        b"text".decode(encoding, "ignore")  # Refuses a codec such as hex.
        for block in codecs.iterdecode(blocks, encoding):
            text = block.rstrip("\x1a")  # DOS ends a file with Ctrl-Z.
            if control := _CONTROL.search(text):
                line = lines + text.count("\n", 0, control.start())
                raise InputError(
                    f"{name} is binary, not text: line {line} has the byte {control[0]!r}"
                )
            lines += text.count("\n")
            yield text
    except LookupError as error:
        raise InputError(f"there is no text encoding called {encoding!r}") from error
    except UnicodeError as error:
        raise InputError(f"{name} is binary, or is not text in {encoding}: {advice}") from error
