"""Pair the items of two lists, by a longest common subsequence or by bipartite matching.

``candidates`` has, for each item of the first list, the ascending indices of the items of the
second that it may be paired with.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable

Matches = dict[int, int]  # From a place in the first list, to a place in the second.
_Chain = tuple[int, int, "_Chain | None"]  # One such pair, and the pairs before it.


def common_subsequence(candidates: list[list[int]], weight: Callable[[int, int], int]) -> Matches:
    """Find the common subsequence of two lists with the most total ``weight`` (Hunt-Szymanski).

    ``candidates[i]`` lists the indices in the second list that item i of the first may match.
    """
    # The chains worth extending: each ends later than the one before, and weighs more.
    ends, totals = [-1], [0]
    chains: list[_Chain | None] = [None]
    for number, places in enumerate(candidates):
        for place in reversed(places):
            at = bisect_left(ends, place)
            total = totals[at - 1] + weight(number, place)
            if ends[at : at + 1] != [place] or totals[at] < total:
                outdone = slice(at, bisect_right(totals, total))
                ends[outdone], totals[outdone] = [place], [total]
                chains[outdone] = [(number, place, chains[at - 1])]
    pairs = {}
    chain = chains[-1]
    while chain:
        number, pairs[number], chain = chain
    return pairs


def maximum_matching(candidates: list[list[int]], start: Matches) -> Matches:
    """Extend the index pairs in ``start`` to a maximum bipartite matching, by augmenting paths.

    ``candidates[i]`` lists the indices in the second list that item i of the first may match.
    """
    owner = {place: number for number, place in start.items()}

    def pair(number: int, tried: set[int]) -> bool:
        for place in sorted(candidates[number], key=lambda each: each in owner):
            if place not in tried:
                tried.add(place)
                if place not in owner or pair(owner[place], tried):
                    owner[place] = number
                    return True
        return False

    for number in range(len(candidates)):
        if number not in start:
            pair(number, set())
    return {number: place for place, number in owner.items()}
