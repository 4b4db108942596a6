"""The backend and the editable install's import hook, around a mock of meson-python."""

import shutil

import pytest

MOCK_MESONPY = """
import os, zipfile
def build_wheel(folder, settings, metadata):
    source = open("legacy_fortran/program4.f").read()
    if "(((" in source:
        raise SystemExit("[1/9] a step\\nFAILED: a step\\nlegacy_fortran/program4.f:12: Error")
    with zipfile.ZipFile(f"{folder}/it.whl", "w") as wheel:
        wheel.writestr("_baker1967_editable/compiled_from/program4.f", source)
        built = f"BUILT = {settings['setup-args']}, {os.environ.get('FFLAGS')}"
        wheel.writestr("_baker1967_editable/legacy_fortran/_extension.py", built)
"""
IMPORT = """
import os, _baker1967_editable
_baker1967_editable.install(os.getcwd())
os.environ["FFLAGS"] = "-Ofast"
import legacy_fortran
try:
    print(legacy_fortran.runner.extension().BUILT)
except legacy_fortran.FortranError as error:
    print(type(error).__name__, error)
"""


@pytest.fixture
def site_packages(clone):
    """An editable install, as an isolated build leaves it: with no build tools."""
    clone.make_venv(by_set_up=False)
    folder = clone.add_package("baker1967", "1.0")
    home = folder / "_baker1967_editable"
    for part in "compiled_from", "legacy_fortran":
        (home / part).mkdir(parents=True)
    shutil.copy(clone.path / "tools/editable.py", home / "__init__.py")
    shutil.copy(clone.path / "legacy_fortran/program4.f", home / "compiled_from")
    (home / "legacy_fortran/_extension.py").write_text("BUILT = 'at first'")
    return folder


def add_build_tools(site_packages):
    for tool in "mesonpy", "f90wrap":
        (site_packages / tool).mkdir()
    (site_packages / "mesonpy/__init__.py").write_text(MOCK_MESONPY)


def imported(clone):
    return clone.run(".venv/bin/python", "-BPc", IMPORT).stdout


def test_an_unchanged_clone_needs_no_tools_and_writes_nothing(clone, site_packages):
    before = clone.files()
    assert imported(clone) == "at first\n"
    assert clone.files() == before


def test_a_changed_source_is_compiled_once_and_without_the_users_flags(clone, site_packages):
    (clone.path / "legacy_fortran/program4.f").write_text("changed")
    assert "program4.f has changed, and the build tools are not here" in imported(clone)
    add_build_tools(site_packages)
    assert imported(clone) == "(['-Dfortran=enabled', '-Deditable=true'], None)\n"
    shutil.rmtree(site_packages / "mesonpy")
    assert "-Deditable" in imported(clone)


def test_a_source_that_does_not_compile_is_an_error_and_not_a_missing_part(clone, site_packages):
    add_build_tools(site_packages)
    (clone.path / "legacy_fortran/program4.f").write_text("(((")
    assert imported(clone) == (
        "FortranError legacy_fortran/program4.f has changed, and cannot be compiled:\n"
        "legacy_fortran/program4.f:12: Error\n"
    )
