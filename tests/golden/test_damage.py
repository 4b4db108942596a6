"""A damaged file of evidence gives a verdict or a message, and never a traceback."""

import os
import random
import re

import pytest

import golden

SPOILERS = {
    "deleted": lambda line: "",
    "key": lambda line: re.sub("[A-Za-z]", "Z", line, count=1),
    "letter for a digit": lambda line: re.sub(r"[0-9](?=[^0-9]*$)", "O", line, count=1),
    "zeros": lambda line: re.sub("[0-9]", "0", line),
    "number for text": lambda line: re.sub(r'= ".*"', "= 1", line),
    "emptied": lambda line: re.sub(r'(= \[?)"[^"]*"', r'\1""', line, count=1),
    "empty list": lambda line: re.sub(r"= \[[^]]*\]", "= []", line, count=1),
    "short row": lambda line: re.sub(r", [^,\]]*\]", "]", line, count=1),
}
READERS = {
    "printed/tables": ["verify", "claims", "infer I"],
    "printed/other-figures": ["verify --all"],
    "ledger/decks": ["verify", "errata", "claims", "infer I"],
    "ledger/faults": ["verify --with II:Q=25", "errata"],
    "ledger/repairs": ["errata"],
    "ledger/sources": ["errata"],
    "ledger/stated": ["verify"],
    "ledger/totals": ["verify"],
    "ledger/verdicts": ["verify", "errata"],
}


def damaged_copies(text):
    lines = text.splitlines(keepends=True)
    for index, line in enumerate(lines):
        for name, spoil in SPOILERS.items():
            if line.strip() and not line.startswith("#") and spoil(line) != line:
                yield (
                    f"line {index + 1}, {name}",
                    "".join([*lines[:index], spoil(line), *lines[index + 1 :]]),
                )


@pytest.mark.parametrize("name", READERS)
def test_no_command_raises(name, alter_golden, cli):
    """Set BAKER1967_EVERY_DAMAGE to try every line, and not a seeded few."""
    path = golden.ROOT / f"{name}.toml"
    copies = list(damaged_copies(path.read_text(encoding="utf-8")))
    if not os.environ.get("BAKER1967_EVERY_DAMAGE"):
        copies = random.Random(name).sample(copies, 5)
    for damage, text in copies:
        path.write_text(text, encoding="utf-8")
        for command in READERS[name]:
            done = cli(*command.split())
            assert done.status in (0, 1) or "golden/" in done.err, (damage, command)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        (
            "printed/tables",
            '"71.8", "369"]',
            '"71.8"]',
            "line 21: I, computed, nrc, First stage should be a list of 4",
        ),
        ("printed/tables", '"33.1", "-"', '"33.1", "5"', "has '5' in column 4, which is a gap"),
        (
            "printed/other-figures",
            '"154,377"',
            "154377",
            "line 7: single-stage, printed, nrc, volume should be a number in quotes",
        ),
        (
            "printed/other-figures",
            "primary = 0.35",
            "primary = 3.5",
            "archer-robinson-own: its given conditions are of no use",
        ),
        ("ledger/verdicts", '"close"', '"near"', "should be 'close' or 'misprint'"),
    ],
)
def test_the_message_names_the_place(name, old, new, message, alter_golden, cli):
    alter_golden(f"{name}.toml", old, new)
    done = cli("verify", "--all")
    assert done.status == 2
    assert f"golden/{name}.toml, line" in done.err
    assert message in done.err
