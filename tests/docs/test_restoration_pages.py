"""The README, and the pages on the programs, their decks and the API, against the product."""

import re
from pathlib import Path

import golden
import harness
from harness import run, verify
from harness.audit import pair
from harness.decks import limits
from harness.programs import all_programs, get_program, program_of

ROOT = Path(__file__).parents[2]


def test_the_cards(rows):
    assert rows("docs/programs.md", "Card") == [
        [
            [
                str(number),
                f"{field.columns.start + 1}–{field.columns.stop}",
                str(field),
                name,
                program.variables[name].meaning,
                program.variables[name].unit,
            ]
            for number, card in enumerate(program.cards, start=1)
            for name, field in card.fields.items()
        ]
        for program in map(get_program, (1, 2, 3))
    ]


def test_the_last_digits(rows):
    for deck, variable, *figures in rows("docs/arithmetic.md", "Deck")[0]:
        number, path = program_of(deck).number, golden.decks()[deck]
        runs = (run(number, path, arithmetic=each) for each in ("double", "7040"))
        assert [f"{it.data_sets[0].results[0][variable]:.3f}" for it in runs] == figures


def test_the_warning_codes(rows):
    source = "".join(path.read_text() for path in ROOT.glob("harness/running/*.py"))
    codes = re.findall(r'"([a-z]+-[a-z]+(?:-[a-z]+)?)"', source)
    documented = {row[0] for row in rows("docs/decks.md", "Code")[0]}
    assert documented == set(codes)


def test_the_classes(rows):
    for name, described in (row for table in rows("docs/python.md", "Class") for row in table):
        kind = getattr(harness, name, None) or getattr(harness.audit, name)
        has = {*dir(kind), *kind.__dataclass_fields__}
        assert set(re.findall(r"`(\w+)`", f"`{described}`")) <= has


def test_the_json_keys(cli, rows):
    for command, keys in rows("docs/python.md", "Command")[0]:
        assert set(keys.split("`, `")) <= cli(*command.split(), "--json").json.keys()


def test_the_readmes_figures(prose):
    repairs = golden.load("ledger/repairs")["repair"]
    assert sum(not each["certain"] for each in repairs) == 3
    stated = verify(as_stated=True)
    for claim in (
        f"All {sum(len(pair(it.number).pairs) for it in all_programs())} executable",
        f"all {len(list(golden.ROOT.rglob('program*.lst')))} recorded listings",
        f"{stated.counts['exact']} of the {len(stated.cells)} cells",
        "three are not certain",
    ):
        assert claim in prose("README.md")


def test_the_counts_of_recorded_results(rows):
    counts = [int(row[1].replace(",", "")) for row in rows("docs/arithmetic.md", "Recording")[0]]
    result = verify(everything=True)
    assert (sum(counts[:5]), sum(counts[5:])) == (
        result.recordings_matched,
        result.operations_matched,
    )


def test_the_count_of_recorded_numbers(prose):
    listings = "".join(path.read_text() for path in golden.ROOT.glob("recordings/ordinary/*.lst"))
    real_numbers = len(re.findall(r"\d\.", listings))
    assert f"({real_numbers:,} real numbers)" in prose("docs/arithmetic.md")


def test_the_limits_of_a_deck(prose):
    assert (
        f"{limits.MAX_CARDS:,} cards, {limits.MAX_PASSES:,} loop passes "
        f"and {limits.MAX_BYTES // 10**6} MB"
    ) in prose("docs/decks.md")
