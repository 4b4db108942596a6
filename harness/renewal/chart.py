"""Draw the replication report's chart of how far each computed volume is from the printed one."""

from collections.abc import Iterator
from dataclasses import dataclass

from harness.programs import FORMULA_TITLES
from harness.verification.cells import Cell, miss

_WIDTH, _LEFT, _RIGHT, _TOP, _ROW = 720, 280, 650, 76, 15
_STATED, _INFERRED = 'fill="#d55e00"', 'fill="none" stroke="#0060a0" stroke-width="1.5"'


@dataclass(frozen=True)
class Volume:
    """A filter volume in the thesis, computed twice: from Baker's stated inputs and from ours."""

    stated: Cell
    inferred: Cell

    @property
    def label(self) -> str:
        cell = self.stated
        return f"{FORMULA_TITLES[cell.formula]}, {cell.quantity.removesuffix(' volume')}"


def miss_in_words(cell: Cell) -> str:
    return f"{miss(cell):+.1%}" if round(miss(cell), 3) else "0"


def svg(volumes: list[Volume]) -> str:
    """Draw an SVG dot plot of how far each computed volume is from the one in Baker's tables."""
    misses = [miss(cell) for each in volumes for cell in (each.stated, each.inferred)]
    low, high = min(*misses, -0.1) - 0.05, max(*misses, 0) + 0.05
    tables = list(dict.fromkeys(each.stated.table for each in volumes))
    bottom = _TOP + _ROW * (len(volumes) + len(tables))

    def x(share: float) -> int:
        return round(_LEFT + (_RIGHT - _LEFT) * (share - low) / (high - low))

    def marks() -> Iterator[str]:
        yield f'<rect width="{_WIDTH}" height="{bottom + 28}" fill="white"/>'
        yield _text(12, 22, "Computed volume, less the printed one", 'font-size="15"')
        yield _dot(18, 42, _STATED) + _text(28, 46, "with the inputs that Baker states")
        yield _dot(_LEFT, 42, _INFERRED) + _text(_LEFT + 10, 46, "with the inputs that we infer")
        for tick in (tenths / 10 for tenths in range(-10, 11)):
            if low <= tick <= high:
                colour = "#ddd" if tick else "black"
                yield f'<path d="M{x(tick)} {_TOP - 14}V{bottom}" stroke="{colour}"/>'
                yield _text(x(tick), bottom + 16, f"{tick:.0%}", 'text-anchor="middle"')
        for index, each in enumerate(volumes):
            table = each.stated.table
            y = _TOP + _ROW * (index + tables.index(table))
            if index == 0 or volumes[index - 1].stated.table != table:
                yield _text(12, y + 4, f"Table {table}", 'font-weight="bold"')
            yield _text(84, y + 4, each.label)
            yield f'<path d="M{x(0)} {y}H{x(miss(each.stated))}" stroke="#d55e00"/>'
            yield _dot(x(miss(each.stated)), y, _STATED)
            yield _dot(x(miss(each.inferred)), y, _INFERRED)
            yield _text(_WIDTH - 12, y + 4, miss_in_words(each.stated), 'text-anchor="end"')

    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{bottom + 28}" '
            f'viewBox="0 0 {_WIDTH} {bottom + 28}" font-family="sans-serif" font-size="12">',
            *marks(),
            "</svg>\n",
        ]
    )


def _dot(x: int, y: int, style: str) -> str:
    return f'<circle cx="{x}" cy="{y}" r="4" {style}/>'


def _text(x: int, y: int, text: str, style: str = "") -> str:
    return f'<text x="{x}" y="{y}" {style}'.rstrip() + f">{text}</text>"
