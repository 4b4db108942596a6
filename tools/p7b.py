"""Write and read SIMH's P7B tape images, in the 7094's six-bit character code (BCD).

A byte holds one character in its low six bits. Bit 6 makes the parity even, and bit 7 marks
the first byte of a record.
"""

import re
from collections.abc import Iterable

END_OF_FILE = b"\x8f"
_CARD_COLUMNS, _RECORD_LENGTH = 80, 84  # A record is a whole number of six-character words.
_PARITY, _FIRST, _CODE = 0o100, 0o200, 0o77
# Each run of characters has consecutive codes, from the one given.
_RUNS = {
    0o01: "1234567890='",
    0o20: " /STUVWXYZ",
    0o33: ",(",
    0o40: "-JKLMNOPQR",
    0o53: "$*",
    0o60: "+ABCDEFGHI",
    0o73: ".)",
}
_CHARACTERS = {code: it for first, run in _RUNS.items() for code, it in enumerate(run, first)}
_CODES = {character: code for code, character in _CHARACTERS.items()}
_RECORD_MARK = 0o32  # Separates the lines of a record that holds several.


def card_records(cards: Iterable[str]) -> bytes:
    """Encode each card as one record. ``ValueError`` names a card that cannot be punched."""
    tape = bytearray()
    for number, line in enumerate(cards, start=1):
        card = line.rstrip(" ")
        if len(card) > _CARD_COLUMNS:
            raise ValueError(f"line {number}: a card has {_CARD_COLUMNS} columns, not {len(card)}")
        for column, character in enumerate(card.ljust(_RECORD_LENGTH), start=1):
            code = _CODES.get(character.upper())
            if code is None:
                raise ValueError(f"line {number}, column {column}: a keypunch has no {character!r}")
            tape.append(code | code.bit_count() % 2 * _PARITY | (column == 1) * _FIRST)
    return bytes(tape)


def printed_lines(tape: bytes) -> list[str]:
    """Decode an output tape into lines, without trailing blanks. An unknown code becomes ``?``."""
    characters = {**_CHARACTERS, _RECORD_MARK: "\n"}
    lines = []
    for record in re.findall(rb"[\x80-\xff][\x00-\x7f]*", tape):
        if record != END_OF_FILE:
            lines += "".join(characters.get(it & _CODE, "?") for it in record).split("\n")
    return [line.rstrip() for line in lines]
