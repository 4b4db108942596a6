"""How the package's result and errors show themselves, and travel between processes."""

import pickle
import shutil
import sys
from array import array

import pytest

import legacy_fortran
from legacy_fortran import advice, source

OUTPUT = legacy_fortran.Output("1<b>$5 & $6\n 2.0\n", {"Q": 1.0, "P2": [0.0]}, array("d", [3, 2]))


def test_an_output_prints_and_displays_as_its_listing():
    assert str(OUTPUT) == OUTPUT.listing
    assert repr(OUTPUT) == "<Output: 2 lines, 2 variables>"
    assert OUTPUT._repr_html_().endswith('mathjax_ignore">1&lt;b&gt;$5 &amp; $6\n 2.0\n</pre>')


def test_an_output_survives_pickling():
    assert vars(pickle.loads(pickle.dumps(OUTPUT))) == vars(OUTPUT)


@pytest.mark.parametrize(
    "kind",
    [
        legacy_fortran.FortranError,
        legacy_fortran.BadCardError,
        legacy_fortran.NotBuiltError,
        source.SourceError,
    ],
)
def test_an_error_survives_pickling(kind):
    copy = pickle.loads(pickle.dumps(kind("the cause")))
    assert (type(copy), str(copy)) == (kind, "the cause")


@pytest.mark.parametrize(
    ("platform", "commands", "wanted"),
    [
        ("linux", {"apt-get", "conda"}, "(sudo apt-get install gfortran)"),
        ("linux", {"dnf"}, "(sudo dnf install gcc-gfortran)"),
        ("linux", {"pacman"}, "(sudo pacman -S gcc-fortran)"),
        ("linux", set(), "(conda install -c conda-forge gfortran)"),
        ("darwin", {"apt-get"}, "(brew install gcc)"),
        ("win32", {"apt-get"}, "(conda install -c conda-forge gfortran)"),
    ],
)
def test_the_advice_suits_the_system(platform, commands, wanted, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", platform)
        patch.setattr(shutil, "which", commands.__contains__)
        message = advice.not_built_message(ImportError("no libgfortran"))
    assert "does not load (no libgfortran)" in message
    assert wanted in message
    assert ("make" in message) == (platform != "win32")
