"""A damaged file of evidence fails `verify`, and no command reads it without naming it."""

import os
import random
import re

import pytest

import golden
from harness.programs import all_programs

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
# The commands besides plain `verify` that read each file.
READERS = {
    "printed/tables.toml": ["claims", "infer I"],
    "printed/other-figures.toml": ["verify --all", "claims"],
    "ledger/decks.toml": ["errata", "claims", "infer I"],
    "ledger/faults.toml": ["verify --with II:Q=25", "errata"],
    "ledger/repairs.toml": ["errata"],
    "ledger/sources.toml": ["errata"],
    "ledger/stated.toml": [],
    "ledger/totals.toml": [],
    "ledger/verdicts.toml": ["errata"],
    "variables.toml": [],
    "as-stated/program3-table1-stated.cards": ["claims"],
    "recordings/thesis/program4-table1.cards": ["errata"],
    "recordings/thesis/program4-table1.lst": [],
    "recordings/conversion.csv": ["verify --all"],
    "measurements/fry1960-daily.csv": [],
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
def test_damage_fails_verify_and_every_command_names_the_file(name, request, cli):
    """Set BAKER1967_EVERY_DAMAGE to try every line on every command, and not a seeded few."""
    all_programs()  # They are cached, and other tests must not get them from a damaged file.
    request.getfixturevalue("alter_golden")
    path, everything = golden.ROOT / name, os.environ.get("BAKER1967_EVERY_DAMAGE")
    copies = list(damaged_copies(path.read_text(encoding="utf-8")))
    if not everything:
        copies = random.Random(name).sample(copies, 4)
    for index, (damage, text) in enumerate(copies):
        path.write_text(text, encoding="utf-8")
        for command in ["verify", *(READERS[name] if everything or index < 2 else [])]:
            done = cli(*command.split())
            if command.startswith("verify"):
                assert done.status in (1, 2), (damage, command)
                assert f"golden/{name}" in done.err + done.out.partition("FAILED")[2], damage
            else:
                assert f"golden/{name}" in done.err, (damage, command)


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        (
            "printed/tables",
            '"71.8", "369"]',
            '"71.8"]',
            "line 24: I, computed, nrc, First stage should be a list of 4",
        ),
        ("printed/tables", '"33.1", "-"', '"33.1", "5"', "has '5' in column 4, which is a gap"),
        (
            "printed/other-figures",
            '"154,377"',
            "154377",
            "line 9: single-stage, printed, nrc, volume should be a number in quotes",
        ),
        (
            "printed/other-figures",
            "primary = 0.35",
            "primary = 3.5",
            "archer-robinson-own: its given conditions cannot be used",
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
