"""Results in a notebook and between processes, and what an interrupted batch leaves."""

import ast
import graphlib
import pickle
import tempfile
from pathlib import Path

import pytest

import harness.design
from harness import InputError
from harness.design import batch, design, fit, rate
from harness.design.batching import batch as batch_module
from harness.design.quantities.arguments import ArgumentError
from harness.design.quantities.remarks import RefusedCasesError

PLANT = {"flow": "1 mgd", "bod": 140, "effluent": 30}
FLAGS = [f"--{name}={value}" for name, value in PLANT.items()]
TEXT = "<b>plant</b>,flow (mgd),bod,effluent\n<i>$A$</i>,1,140,30\n"


@pytest.mark.parametrize(
    ("make", "words", "short"),
    [
        (lambda: design("nrc", **PLANT), ["design", "--formula=nrc", *FLAGS], "<Design: nrc 49,401 cu ft>"),
        (lambda: design(**PLANT), ["design", *FLAGS], "<Designs: nrc 49,401 cu ft, eckenfelder"),
        (lambda: rate("nrc", **PLANT, volume="49401 ft3"), ["rate", "--formula=nrc", "--volume=49401 ft3", *FLAGS], "<Rating: nrc removes 78.6%>"),
        (lambda: rate(**PLANT), ["rate", *FLAGS], "<Ratings: by no formula>"),
        (lambda: fit("fry1960-daily"), ["fit", "fry1960-daily"], "<Fit: K = 1.369 (1.269 to 1.469)"),
    ],
)  # fmt: skip
def test_a_result_prints_as_its_command_does(make, words, short, cli):
    result = make()
    assert f"{result}\n" == cli(*words).out
    assert repr(result).startswith(short)
    assert len(repr(result)) < 120
    assert result._repr_html_().count("\nwarning: ") == len(result.warnings)
    assert pickle.loads(pickle.dumps(result)) == result


def test_a_stage_shows_both_systems():
    (stage,) = design("nrc", **PLANT).stages
    assert str(stage).split()[:3] == ["efficiency", "%", "78.6"]
    assert "1,399 cu ft 49,401" in " ".join(stage._repr_html_().split())
    assert repr(stage) == "<Stage: 1,399 m3, removes 78.6%>"


def test_a_batch_is_a_table_whose_text_stays_text(saved, cli, xlsx):
    done = batch(saved(TEXT))
    assert f"{done}\n" == cli("batch", saved(TEXT)).out
    assert repr(done) == "<Batch: 1 designed, 0 failed, 0 left out>"
    assert "<th>&lt;b&gt;plant" in done._repr_html_()
    assert "<td>&lt;i&gt;$A$&lt;/i&gt;</td>" in done._repr_html_()

    def change(book):
        book.active["A2"].number_format = '0" MGD"'

    done = batch(saved(xlsx([["flow", "bod", "effluent"], [1, 140, 30], [1, 140, "=1"]], change)))
    assert pickle.loads(pickle.dumps(done)) == done


@pytest.mark.parametrize(
    ("change", "kind"),
    [({"flow": "1"}, ArgumentError), ({"effluent": 200}, RefusedCasesError), ({"bod": None}, InputError)],
)  # fmt: skip
def test_an_error_survives_pickling(change, kind):
    with pytest.raises(kind) as caught:
        design(**PLANT | change)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), str(copy)) == (kind, str(caught.value))


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
def test_an_interrupted_batch_leaves_nothing(suffix, saved, tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(batch_module, "BlockDesign", interrupt)
    with pytest.raises(KeyboardInterrupt):
        batch(saved(TEXT), output=tmp_path / f"out.{suffix}")
    assert [each.name for each in tmp_path.iterdir()] == ["saved"]


def test_imports_run_one_way_between_modules_and_between_folders():
    root, modules, folders = Path(harness.design.__file__).parent, {}, {}
    for path in root.glob("*/*.py"):
        own = (path.parent.name, path.stem)
        for node in ast.parse(path.read_text()).body:
            if isinstance(node, ast.ImportFrom) and node.module.startswith("harness.design."):
                for name in node.names:
                    other = tuple(f"{node.module}.{name.name}".split(".")[2:4])
                    modules.setdefault(own, set()).add(other)
                    folders.setdefault(own[0], set()).update({other[0]} - {own[0]})
    assert next(graphlib.TopologicalSorter(folders).static_order()) == "quantities"
    assert list(graphlib.TopologicalSorter(modules).static_order())
