"""A flowchart laid out from a program's statements."""

import textwrap
from dataclasses import dataclass
from itertools import pairwise

from harness.audit.fortran_source import successors
from harness.audit.statement import Statement
from harness.book.content import notes

_GAP, _LINE, _PADDING = 20, 15, 12
_CHARACTERS = 22  # In a line of a box.
_MOST_NAMES = 3
_WAYS = ("< 0", "= 0", "> 0")


@dataclass(frozen=True)
class Box:
    kind: str
    lines: list[str]
    statements: range  # Their places in the program.
    source_line: int
    top: int
    height: int

    @property
    def middle(self) -> float:
        return self.top + self.height / 2


@dataclass(frozen=True)
class Arrow:
    """A flowchart arrow from one box to another.

    ``lane`` is 0 if it leads straight to the next box, positive for a jump ahead, and negative for
    a jump back. The further ``lane`` is from 0, the further from the boxes the arrow is drawn.
    """

    start: Box
    end: Box
    lane: int
    label: str


def _blocks(statements: list[Statement]) -> list[range]:
    """Split the statements into basic blocks: runs that no jump enters or leaves midway."""
    starts = {0, len(statements)}
    for index, (statement, following) in enumerate(pairwise(statements)):
        if statement.kind != following.kind or statement.kind not in ("=", "WRITE"):
            starts.add(index + 1)
        if (targets := successors(statements, index)) != {index + 1}:
            starts |= targets | {index + 1}
    return [range(*each) for each in pairwise(sorted(starts))]


def _caption(group: list[Statement]) -> str:
    """Label the flowchart box for a ``group`` of statements, as in "Compute A, B".

    A box with too many variables to list takes its caption from notes.toml.
    """
    names = list(dict.fromkeys(name for each in group for name in each.names))
    verb = {"=": "Compute", "WRITE": "Print", "READ": "Read"}.get(group[0].kind)
    label = f"{group[0].label}: " if group[0].label else ""
    if verb is None:
        return label + group[0].text
    if len(names) > _MOST_NAMES:
        captions, start = notes()["flowchart"], f"{verb} {names[0]}"
        return f"{label}{captions.get(label + start) or captions[start]}"
    return f"{label}{verb} {', '.join(names) or 'headings'}"


def _label(statement: Statement, target: int, backward: bool) -> str:
    if statement.kind == "IF":
        ways = [way for way, to in zip(_WAYS, statement.jumps, strict=False) if to == target]
        return "≤ 0" if ways == ["< 0", "= 0"] else " or ".join(ways)
    return "again" if backward and statement.kind != "GO TO" else ""


def flowchart(statements: list[Statement]) -> tuple[list[Box], list[Arrow]]:
    blocks, boxes, top = _blocks(statements), dict[int, Box](), 4
    for block in blocks:
        first = statements[block.start]
        lines = textwrap.wrap(_caption(statements[block.start : block.stop]), _CHARACTERS)
        height = _PADDING + _LINE * len(lines)
        boxes[block.start] = Box(first.kind, lines, block, first.line, top, height)
        top += height + _GAP
    moves = [(block, to) for block in blocks for to in sorted(successors(statements, block[-1]))]
    arrows: list[Arrow] = []
    # Short jumps take the inner lanes, so that nested loops do not cross.
    for block, target in sorted(moves, key=lambda move: abs(move[1] - move[0].stop)):
        start, end, lane = boxes[block.start], boxes[target], 0
        if target != block.stop:
            side, (high, low) = 1 if target > block.stop else -1, sorted((start.top, end.top))
            crossed = (
                it.lane * side
                for it in arrows
                if min(it.start.top, it.end.top) <= low and high <= max(it.start.top, it.end.top)
            )
            lane = side * (max([0, *crossed]) + 1)
        arrows.append(Arrow(start, end, lane, _label(statements[block[-1]], target, lane < 0)))
    return list(boxes.values()), arrows
