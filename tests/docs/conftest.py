"""Ways to read a page of the manual, so that a test can hold it to the product."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture
def rows():
    """The body of each table on a page whose header begins so, as lists of cells."""

    def read(page, first_heading):
        tables = re.findall(r"(?m)(?:^\|.*\n)+", (ROOT / page).read_text(encoding="utf-8"))
        found = [
            [
                [cell.strip(" `") for cell in line.split("|")[1:-1]]
                for line in table.splitlines()[2:]
            ]
            for table in tables
            if table.startswith(f"| {first_heading} |")
        ]
        assert found
        return found

    return read


@pytest.fixture
def prose():
    """The text of a page, with its wrapping undone."""
    return lambda page: " ".join((ROOT / page).read_text(encoding="utf-8").split())
