"""Find the variables that a port gets right on every deck, as a basis for partial credit."""

from collections import Counter

from harness.checking.causes import Investigation
from harness.checking.pass_rule import find_in_order


def right_variables(port: Investigation) -> list[str]:
    """List the variables that the port prints correctly, and in Baker's order, on every deck."""
    names = list(dict.fromkeys(each.variable for each in port.decks[0].numbers))
    failed = [(deck.numbers, port.aligned(deck)) for deck in port.decks if not port.passes(deck)]

    def are_printed(chosen: set[str]) -> bool:
        for numbers, aligned in failed:
            wanted = [each for each in numbers if each.variable in chosen]
            if len(find_in_order(wanted, aligned.printed)) < len(wanted):
                return False
        return True

    # Where R1 equals R2, one deck cannot tell which is wrong. So the least missed go first.
    misses = Counter(
        each.variable
        for numbers, aligned in failed
        for at, each in enumerate(numbers)
        if at not in aligned.in_order
    )
    right: set[str] = set()
    for name in sorted(names, key=misses.__getitem__):
        if are_printed(right | {name}):
            right.add(name)
    # Of two variables or rows that have changed places, either could be kept, so neither is.
    misplaced = [name for name in names if name not in right and are_printed({name})]
    crossed = [(name, it) for name in right for it in misplaced if not are_printed({name, it})]
    crossings = Counter(name for pair in crossed for name in pair)
    swapped = {name for name, it in crossed if crossings[name] >= crossings[it]}
    return [name for name in names if name in right - swapped]
