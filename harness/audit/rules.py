"""Hold the machine to those rules of docs/arithmetic.md that no deck of the audit reaches.

These values are worked from the rules. They show that the machine is as the manual says, which
is weaker evidence than a recording or a compiler's output.
"""

from collections.abc import Iterator
from itertools import repeat

from pyport.machine import ARITHMETICS, Format, Machine

# A DO loop's count, and its passes in 1967. Under gfortran they are the count, or none.
_PASSES = {-32770: 2, -32767: 32767, 0: 1, 32767: 32767, 32768: 1, 32770: 2, 99999: 1695}
# A FORMAT, a card, and the number that IBM's library read.
_READINGS = [
    ("F6.1", " +2O.5", 20.5),
    ("F6.1", "  1,25", 102.5),
    ("F6.1", "5.5.0-", 5.5),
    ("F6.1", " -2D-5", -200.5),
    ("F6.1", "  2 .5", 20.5),
    ("I5", " +1.2", 102),
    ("I5", "1E -2", 10002),
]
_LONGEST_DECK = 100_000


def broken_rules() -> Iterator[str]:
    """A sentence for each case in which the machine does not follow the manual."""
    for name in ARITHMETICS:
        for count, in_1967 in _PASSES.items():
            passes = in_1967 if name == "7040" else max(count, 0)
            if list(Machine([], name).do(1, count)) != list(range(1, passes + 1)):
                yield f"{name}: DO I=1,{count} should make {passes:,} passes"
    for layout, card, number in _READINGS:
        if Machine([card]).read(Format(layout)) != [number]:
            yield f"7040: {layout} should read {card!r} as {number}"


def long_deck_failures() -> Iterator[str]:
    """A sentence for each arithmetic that does not read and print the longest deck to its end."""
    layout = Format("I2")

    def echo(machine: Machine) -> None:
        while True:
            machine.write(layout, *machine.read(layout))

    for name in ARITHMETICS:
        if Machine(repeat(" 7", _LONGEST_DECK), name).execute(echo) != " 7\n" * _LONGEST_DECK:
            yield f"{name}: a deck of {_LONGEST_DECK:,} cards should be read and printed whole"
