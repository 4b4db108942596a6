"""What holds for every page of the manual: its commands run, and its links lead somewhere."""

import doctest
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import golden
from harness.cli import COMMANDS
from harness.cli.dispatch import make_parser

ROOT = Path(__file__).parents[2]
PAGES = {
    path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8")
    for path in [ROOT / "README.md", ROOT / "golden/README.md", *sorted(ROOT.glob("docs/*.md"))]
}
PROGRESS = re.compile(r"(?m)^[a-z ;]+: [\d,]+%?\n")  # A slow machine prints more of it.
LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", PAGES[page])


def pages_with(language):
    return [page for page in PAGES if blocks(page, language)]


@pytest.mark.fortran
@pytest.mark.parametrize("page", pages_with("console"))
def test_a_transcript_is_what_the_commands_print(page, tmp_path):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for example in re.split(r"(?m)^\$ ", "".join(blocks(page, "console")))[1:]:
        command, wanted = example.split("\n", 1)
        done = subprocess.run(
            command, shell=True, cwd=tmp_path, env=os.environ | {"PATH": path}, capture_output=True
        )
        printed = PROGRESS.sub("", done.stderr.decode()) + done.stdout.decode()
        status = 2 if "error:" in wanted else 1 if "NOTHING FITS" in wanted else 0
        assert done.returncode == status, printed
        assert doctest.OutputChecker().check_output(wanted, printed, LOOSELY), printed


@pytest.mark.fortran
@pytest.mark.parametrize("page", pages_with("pycon"))
def test_the_python_examples(page):
    examples = doctest.DocTestParser().get_doctest(
        "".join(blocks(page, "pycon")), {}, page, page, 0
    )
    outcome = doctest.DocTestRunner().run(examples)
    assert outcome.attempted
    assert not outcome.failed


@pytest.mark.parametrize("page", pages_with("sh"))
def test_a_suggested_command_exists_with_its_flags_and_files(page):
    targets = re.search(r"\.PHONY:(.*)", (ROOT / "Makefile").read_text())[1].split()
    for line in "".join(blocks(page, "sh")).splitlines():
        match shlex.split(line, comments=True):
            case ["make", target]:
                assert target in targets
            case ["baker1967", *words]:
                assert make_parser(words[0]).parse_args(words).command in COMMANDS
            case [_, *words]:
                in_the_clone = [word for word in words if re.match(r"\w+/", word)]
                assert [word for word in in_the_clone if not (ROOT / word).exists()] == []


@pytest.mark.parametrize("page", PAGES)
def test_links_and_deck_names_lead_somewhere(page):
    for target in re.findall(r"\]\((?!https:)([^)]+)\)", PAGES[page]):
        file, _, anchor = target.partition("#")
        path = (ROOT / page).parent / file if file else ROOT / page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", path.read_text(encoding="utf-8"))
            anchors = [re.sub(r"[^\w -]", "", it.lower()).replace(" ", "-") for it in headings]
            assert anchor in anchors, target
    assert set(re.findall(r"program\d-[a-z\d-]+", PAGES[page])) <= golden.decks().keys()


def test_the_readme_lists_every_page():
    assert [page for page in PAGES if f"]({page})" not in PAGES["README.md"]] == ["README.md"]
