"""Generate test cases for Fortran FORMAT fields: texts to read, and numbers to print.

``python -m harness.audit.field_cases`` writes them as decks in golden/recordings/fields/, which
``make recordings`` runs under IBM's compiler to get the right answers.
"""

import math
import random
import re
from collections.abc import Iterator
from functools import cache
from itertools import product

import golden
from harness.programs import all_programs
from pyport.machine.format import Field
from pyport.machine.word import FRACTION_BITS, UNSET, Word

# Seven columns hold each part at once: " -9 .9 ". A wider field repeats some of the seven.
_MOST_COLUMNS = 7
_MISPLACED = "DEOIL,/(=" + "+-.*E" * 4


def fields_of_programs() -> tuple[list[Field], list[Field]]:
    """List the distinct FORMAT fields that Baker's programs read, and those that they print."""
    reads = [field for program in all_programs() for field in program.inputs.values()]
    writes = [write for program in all_programs() for write in program.writes.values()]
    printed = [field for write in writes for field in write.layout]
    return list(dict.fromkeys(reads)), list(dict.fromkeys(printed))


@cache
def texts_to_read(width: int) -> list[str]:
    """List test inputs for a numeric field: mixes of sign, point, digits and blanks; some bad."""
    dice = random.Random(width)
    texts = [
        re.sub("9", lambda _: dice.choice("0123456789"), _widened(pattern, width, dice))
        for pattern in _patterns(min(width, _MOST_COLUMNS))
    ]
    texts += (_widened(pattern, width, dice).replace("9", "0") for pattern in _patterns(4))
    for digits in [*range(1, width + 1)] * 10:
        texts.append(str(dice.randrange(10 ** (digits - 1), 10**digits)).rjust(width))
    for character, text in zip(_MISPLACED, dice.sample(texts, len(_MISPLACED)), strict=True):
        column = dice.randrange(width)
        texts.append(text[:column] + character + text[column + 1 :])
    return list(dict.fromkeys(texts))


def _patterns(width: int) -> Iterator[str]:
    """Yield each way to fill ``width`` columns with a sign, a point, blanks and 9s for digits."""
    every = map("".join, product(" 9.+-", repeat=width))
    return filter(re.compile(r" *[+-]?[ 9]*\.?[ 9]*").fullmatch, every)


def _widened(pattern: str, width: int, dice: random.Random) -> str:
    """Repeat blanks and digits of ``pattern`` at random, until it has ``width`` columns."""
    while len(pattern) < width:
        column = dice.choice([at for at, character in enumerate(pattern) if character in " 9"])
        pattern = pattern[: column + 1] + pattern[column:]
    return pattern


def texts_with_exponents(width: int) -> list[str]:
    """List test inputs with an exponent, ``width`` columns wide, some too large for a float."""
    numbers = ("3", "-25", "3.", "-.7", "+1.5", "0.", "1.234567", "1 .")
    powers = ("", "0", "2", " 2", "1 2", "00002", "9", "38", "45", "99", "308", "320")
    texts = map("".join, product(numbers, "EDed", ("", "+", "-"), powers))
    fitting = [text for text in texts if len(text) <= width]
    return [text.rjust(width) if at % 3 else text.ljust(width) for at, text in enumerate(fitting)]


@cache
def numbers_to_print(width: int, decimals: int | None, bits: int) -> list[float]:
    """List numbers of both signs and all magnitudes, and those on and beside a rounding edge.

    ``bits`` is the precision, which decides what the neighbours of a number are.
    """
    dice = random.Random(f"{width} {decimals}")
    sizes = [0.0, *(dice.uniform(1, 10) * 10.0**power for power in range(-38, 38))]
    for edge in _edges(width, decimals or 0, dice):
        last_bit = math.ldexp(1, math.frexp(edge)[1] - bits)
        # IBM's printer drops the bits below 2**-27, so a small number has those neighbours too.
        steps = last_bit, max(last_bit, 2**-FRACTION_BITS)
        sizes += (edge + way * step for step in steps for way in (0, -1, 1))
    if decimals is None:
        sizes = [int(size) for size in sizes if size < 2**31]
    return [sign * size for size in dict.fromkeys(sizes) for sign in (1, -1)]


def _edges(width: int, decimals: int, dice: random.Random) -> Iterator[float]:
    """Yield values at which a printed number gains a digit, rounds up, or overflows an integer."""
    scale, exact_tie = 10**decimals, 2.0 ** -(decimals + 1)
    yield from (2.0**power for power in (-27, 24, 26, 27, 28, 31, 32, 35, 36, 53, 64))
    for digits in range(width + 1):
        yield 10**digits / scale
        yield (10**digits - 0.5) / scale  # It rounds up to one more digit.
        yield (dice.randrange(10**digits) + 0.5) / scale
        yield dice.randrange(10**digits) // scale + dice.choice((1, 3)) * exact_tie
    # The halves that lie nearest to a multiple of 2**-27 show any error in IBM's rounding constant.
    halves = {(odd << FRACTION_BITS) % (2 * scale): odd for odd in range(1, 2 * scale, 2)}
    by_distance = [halves[remainder] / (2 * scale) for remainder in sorted(halves)]
    yield from by_distance[:4] + by_distance[-4:]


def decks_for_ibm() -> Iterator[tuple[str, str]]:
    """Yield the name and cards of each deck that tests how IBM's FORTRAN reads or prints fields."""
    read, printed = ({str(field): field for field in each} for each in fields_of_programs())
    for name, field in read.items():
        shown = "I12" if field.decimals is None else "O12"
        # IBM's library prints ten lines for each illegal character, so it gets few exponents.
        exponents = [text.upper() for text in texts_with_exponents(field.width)[::23]]
        yield f"read-{name}", _deck(name, shown, texts_to_read(field.width) + exponents)
    for name, field in printed.items():
        numbers = numbers_to_print(field.width, field.decimals, FRACTION_BITS)
        if field.decimals is None:
            yield f"print-{name}", _deck("I12", name, [f"{number:12}" for number in numbers])
        else:
            words = [UNSET, *map(Word.nearest, numbers)]
            yield f"print-{name}", _deck("O12", name, [word.octal for word in words])


def _deck(read_as: str, printed_as: str, cards: list[str]) -> str:
    return "\n".join([f"({read_as})".ljust(18) + f"(1X,{printed_as})", *dict.fromkeys(cards), ""])


if __name__ == "__main__":
    for deck, contents in decks_for_ibm():
        (golden.ROOT / f"recordings/fields/{deck}.cards").write_bytes(contents.encode())
