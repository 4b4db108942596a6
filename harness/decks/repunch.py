"""Change some of the values on a card, and leave the other columns as they are."""

from collections.abc import Mapping
from decimal import Decimal

from harness.decks.punch import punch_field
from harness.programs import Transfer


def with_values(card: str, layout: Transfer, values: Mapping[str, Decimal]) -> str:
    """Overwrite the fields of the card image ``card`` that ``values`` names; keep the rest."""
    for name in layout.fields.keys() & values.keys():
        field = layout.fields[name]
        before, after = card[: field.start].ljust(field.start), card[field.columns.stop :]
        card = before + punch_field(values[name], field) + after
    return card
