import hashlib
import html
import json
import re
import subprocess
import sys
import urllib.request

import pint
import pytest

import golden
from harness import InputError
from harness.audit.pairing import fortran_of
from harness.book import si
from harness.book.build import write_site
from harness.book.content import notes
from harness.book.flowchart import flowchart
from harness.book.live.server import create_app
from harness.book.punched_cards import ROWS, holes
from harness.book.source_view import source_rows
from harness.claims.thesis import check_claims
from harness.programs import all_programs, get_program


def test_every_link_leads_within_the_site(files):
    links = 0
    for name, text in files.items():
        assert not re.search(r"url\(\W*http|@import", text)
        for link in re.findall(r'(?:href|src)="([^"]*)"', text) if name.endswith(".html") else []:
            page, _, anchor = link.partition("#")
            if link != "data:,":
                assert not anchor or f'id="{anchor}"' in files[page or name], (name, link)
                assert (page or name) in files, (name, link)
                links += 1
    assert links > 1000


def test_all_33_charts_with_their_data(files):
    numbers = [*range(3, 29), *range(30, 37)]
    wanted = {f"charts/figure{number}.{kind}" for number in numbers for kind in ("svg", "csv")}
    assert {name for name in files if name.startswith("charts/")} == wanted


def test_every_repair_and_fault_is_marked():
    for program in all_programs():
        told = " ".join(note.text for row in source_rows(program) for note in row.notes)
        for entry in (
            golden.load("ledger/repairs")["repair"] + golden.load("ledger/faults")["fault"]
        ):
            if program.number in entry["programs"]:
                assert (entry.get("grounds") or entry["symptom"]).partition(". ")[0] in told


def test_a_note_belongs_to_its_program():
    for program in all_programs():
        rows = source_rows(program)
        told = " ".join(note.text for row in rows for note in row.notes)
        assert ("In Program II's" in told) == (program.number == 2)
        assert "F6.1 means" in told
        assert ("I5" in told) == bool(program.counts)
        assert ("TVT-TV" in told) == (program.number > 2)


@pytest.mark.parametrize(
    ("used", "explained"),
    [
        (r"\bBOD\b", "(?i)biochemical oxygen demand"),
        (r"\bmgd\b", "(?i)million US gallons a day"),
        (r"\bcu ft\b", "m³"),
        (r"\b7040\b", "batch computing"),
        (r"\bNRC\b", "National Research Council"),
        (r"\b[Tt]he scan\b", "[Aa] machine (had )?read|scanned copy"),
        (r"\b[Tt]he port\b", "statement for statement"),
    ],
)
def test_a_page_explains_the_terms_that_it_uses(files, used, explained):
    pages = {name: text for name, text in files.items() if name.endswith(".html")}
    texts = {
        name: " ".join(html.unescape(re.sub("<[^>]*>", " ", it)).split())
        for name, it in pages.items()
    }
    using = [name for name, text in texts.items() if re.search(used, text)]
    assert using
    assert [name for name in using if not re.search(explained, texts[name])] == []


def test_every_unit_has_its_si():
    units = {each.unit for program in all_programs() for each in program.variables.values()}
    assert units - si.UNITS.keys() == {"", "count", "deg C", "fraction", "mg/l", "percent", "ratio"}
    registry = pint.UnitRegistry()
    spellings = {
        "mgd": "(1e6 gal/d)",
        "1000 sq ft": "(1000 sq ft)",
        "1000 cu ft": "(1000 cu ft)",
        "sq ft": "ft**2",
        "cu ft": "ft**3",
    }
    for unit, (factor, metric) in si.UNITS.items():
        for ours, pints in spellings.items():
            unit = unit.replace(ours, pints)
        assert registry(f"1 * {unit}").m_as(metric) == pytest.approx(factor, rel=1e-12)


def test_the_holes():
    punched = [(column, ROWS[row]) for column, row in holes(" -7.0")]
    assert punched == [(1, 11), (2, 7), (3, 12), (3, 3), (3, 8), (4, 0)]
    letters = [[ROWS[row] for _, row in holes(letter)] for letter in "AIJRsZ"]
    assert letters == [[12, 1], [12, 9], [11, 1], [11, 9], [0, 2], [0, 9]]


def test_the_flowchart_has_program_iiis_jumps():
    _, arrows = flowchart(fortran_of(get_program(3)).statements)
    assert {(it.label, it.end.lines[0][:9], it.lane) for it in arrows if it.lane} == {
        ("> 0", "38: CONTI", 1),
        ("again", "DO 40 I=1", -1),
        ("again", "DO 60 K=1", -2),
        ("", "1: Read t", -3),
    }


def test_no_box_of_a_flowchart_is_a_list_of_names():
    for program in all_programs():
        boxes, _ = flowchart(fortran_of(program).statements)
        assert [box.lines for box in boxes if len(box.lines) > 3] == []


def test_a_users_deck_gets_a_page_and_its_text_stays_text(files):
    assert "&lt;b&gt;mine&lt;/b&gt;" in files["program4.html"]
    assert "&lt;img src=x&gt;" in files["deck1.html"]
    assert "<img src=x>" not in files["deck1.html"]


def test_a_build_removes_only_what_it_wrote(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    write_site(tmp_path, {"index.html": "one", "deck1.html": "old", "deck2.html": "old"})
    (tmp_path / "deck2.html").write_text("edited")
    write_site(tmp_path, {"index.html": "two"})
    kept = {path.name: path.read_text() for path in tmp_path.glob("[!.]*")}
    assert kept == {"notes.txt": "mine", "index.html": "two", "deck2.html": "edited"}


def test_a_site_of_the_first_release_is_rebuilt_in_place(tmp_path, files):
    old = {"index.html": b"old", "static/program.css": b"old"}
    (tmp_path / "static").mkdir()
    for name, data in old.items():
        (tmp_path / name).write_bytes(data)
    manifest = {name: hashlib.sha256(data).hexdigest() for name, data in old.items()}
    (tmp_path / ".baker1967-book.json").write_text(json.dumps(manifest, indent=0))
    write_site(tmp_path, files)
    assert (tmp_path / "index.html").read_text() == files["index.html"]
    assert not (tmp_path / "static/program.css").exists()


def test_each_deck_keeps_its_address(files):
    usual = {
        "program1-examples",
        "program2-table2",
        "program3-table1-depth4",
        "program4-table1",
        "program5-table3",
    }
    for name, path in golden.decks().items():
        if path.parent.name in ("thesis", "as-stated") or name in notes()["decks"]:
            page = files[f"{name[:8] if name in usual else name}.html"]
            assert path.read_text().splitlines()[0] in page, name


def test_the_exercises_and_the_lesson_keep_their_addresses(files):
    for name in "search", "diameter", "loading", "depth", "ratio", "exponent", "paper", "flow":
        assert 'id="stepper"' in files[f"exercise-{name}.html"]
    anchors = {
        "exercise-port": ["workshop"],
        "exercises": [f"exercise-{number}" for number in range(1, 10)],
        "lesson": [*(f"step-{number}" for number in range(1, 7)), "talk"],
        "tables": ["tables", "evidence", "claims"],
        "charts": ["questions", "figure-36"],
    }
    for page, names in anchors.items():
        assert [name for name in names if f'id="{name}"' not in files[f"{page}.html"]] == []


def test_a_build_replaces_nobody_elses_file(tmp_path):
    (tmp_path / "index.html").write_text("mine")
    with pytest.raises(InputError, match="in the way"):
        write_site(tmp_path, {"a.html": "ours", "index.html": "ours"})
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"index.html": "mine"}


def test_a_bad_deck_stops_the_build_before_it_writes(cli, tmp_path):
    (tmp_path / "long.cards").write_text("200,1,15,1,1,.3,.5,0\n6,6,0,1,9999")
    done = cli("book", tmp_path / "out", "--deck", 4, tmp_path / "long.cards")
    assert done.status == 2
    assert "long.cards: the deck runs more than a trace's limit of 20,000" in done.err
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({}, "35.273"),
        ({"Q": "1.23456789"}, "does not fit"),
        ({"Q": ""}, "still needs Q"),
        ({"NBODE": "9999", "NP2F": "9999"}, "limit of 1,000,000"),
        ({"DP2F": "0", "NP2F": "9999"}, "limit of 20,000"),
        ({"BODE": "0"}, "divided by zero"),
        ({"BODR": "0", "P1F": "1", "P2F": "-50"}, "divided by zero"),
    ],
)
def test_the_form(change, words, site, files, cards):
    values = dict(zip(get_program(4).inputs, cards("program4-table1").split(), strict=True))
    response = (
        create_app(site, files).test_client().get("/program4.html", query_string=values | change)
    )
    assert response.status_code == 200
    assert words in response.text


@pytest.mark.parametrize(
    "asked",
    [
        [],
        {"number": 1},
        {"program": 4, "explained": True, "query": {"Q": 1}},
        {"program": 4, "explained": True, "query": {}, "last_run": [1, ["wide"]]},
        {"program": 4, "file": "my_port.py", "code": "print(1)", "deck": ""},
    ],
)
def test_the_server_refuses_a_request_that_no_page_sends(site, files, asked):
    assert create_app(site, files).test_client().post("/reply", json=asked).status_code == 400


def test_the_command_serves(tmp_path):
    command = [sys.executable, "-Pm", "harness", "book", tmp_path, "--serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = next(line for line in server.stdout if line.startswith("Serving")).split()[1]
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            with direct.open(f"{address}program1.html?cards=200,20,1.5,2,0,8,20") as page:
                assert b"306.13" in page.read()
        finally:
            server.terminate()


def test_the_server_has_only_the_site_and_only_for_this_computer(site, files):
    client = create_app(site, files).test_client()
    assert client.get("/static/book.css").mimetype == "text/css"
    assert client.get("/notes.txt").status_code == 404
    assert client.get("/", headers={"Host": "elsewhere.example"}).status_code == 400


def test_a_statements_variables_come_in_the_order_that_it_names_them():
    read = next(each for each in source_rows(get_program(1)) if each.statement == 0)
    assert read.variables == ["BODR", "BODE", "Q", "R", "P1F", "D", "T"]


def table_cells(files, kind):
    """The text of each cell of this class, with the inferred inputs."""
    inferred = (
        files["tables.html"]
        .partition('class="when-inferred"')[2]
        .partition('class="when-stated"')[0]
    )
    found = re.findall(rf'(?s)<td class="[^"]*{kind}[^"]*">(.*?)</td>', inferred)
    return [" ".join(re.sub("<[^>]*>", " ", each).split()) for each in found]


def test_the_four_late_loadings_do_not_look_right(files):
    assert table_cells(files, "wrong") == [
        "243.8 exact, but wrong 299.8 is right",
        "74.4 exact, but wrong 67.1 is right",
        "1,000 close, but wrong: ours is 1,001 1,231 is right",
        "955 exact, but wrong 835 is right",
    ]


def test_the_tables_say_which_cells_no_program_printed(files):
    by_hand = table_cells(files, "by-hand")
    assert all(each.endswith("no program printed it") for each in by_hand)
    # Table I's 15 loadings and 3 ratios, Table II's 9 shares, and 10 loadings of Table III.
    assert len(by_hand) == 37


def test_the_tables_page_has_the_evidence_and_the_claims(files):
    page = html.unescape(files["tables.html"])
    assert "Table I's evidence is the weakest" in page
    assert re.search(r"<td>25\.617\d* to 25\.618\d*</td>", page)
    for number, claim in enumerate(check_claims().claims, start=1):
        assert f"{claim.verdict}</span> {number}. {claim.claim}" in page
        summary = page.partition(f"{number}. {claim.claim}")[2].partition("</summary>")[0]
        assert re.findall(r"As stated: <.*?>(\w+)", summary) == [
            *filter(None, [claim.verdict_as_stated])
        ]
