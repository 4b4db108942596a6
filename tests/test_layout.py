"""The one-way imports, and what a command loads."""

import ast
import importlib
import inspect
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
OURS = {"golden", "harness", "legacy_fortran", "pyport"}
PUBLIC = [
    "harness",
    "harness.audit",
    "harness.design",
    "legacy_fortran",
    "pyport.formulas",
    "pyport.machine",
]


def imports(paths):
    found = set()
    for path in paths:
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                found |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                found |= {f"{node.module}.{alias.name}" for alias in node.names}
    return {name for name in found if name.split(".")[0] in OURS}


@pytest.mark.parametrize(
    ("files", "allowed"),
    [
        ("golden/*.py", "golden"),
        ("legacy_fortran/*.py", "legacy_fortran"),
        ("pyport/program?.py", "pyport.machine"),
        ("pyport/machine/*.py", "pyport.machine"),
        ("pyport/formulas/*.py", "pyport.formulas"),
    ],
)
def test_imports_run_one_way(files, allowed):
    paths = list(ROOT.glob(files))
    assert paths
    assert [name for name in imports(paths) if not name.startswith(allowed)] == []


@pytest.mark.parametrize(
    ("words", "unwanted"), [(["verify"], set()), (["run", "5", "program5-table3"], {"numpy"})]
)
def test_the_main_commands_load_nothing_heavy(words, unwanted):
    code = f"import sys, harness.cli; harness.cli.main({words}); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-Pc", code], capture_output=True, text=True, check=True)
    loaded = set(done.stdout.splitlines()[-1].split())
    assert "harness.running.engines" in loaded
    heavy = {"scipy", "pint", "matplotlib", "flask", "jinja2", "fparser", "openpyxl", "pandas"}
    assert loaded & (heavy | unwanted | {"pyport.formulas"}) == set()


def test_verify_rests_on_its_core_alone():
    """docs/architecture.md lists the core. A reader should be able to get through it."""
    code = """
import sys, harness.cli
harness.cli.main(["verify"])
print(*(it.__file__ for it in sys.modules.values() if getattr(it, "__file__", None)), sep="|")"""
    done = subprocess.run([sys.executable, "-Pc", code], capture_output=True, text=True, check=True)
    installed = Path(importlib.import_module("harness").__file__).parents[1]
    files = [
        path.relative_to(installed)
        for path in map(Path, done.stdout.splitlines()[-1].split("|"))
        if path.suffix == ".py" and any(path.is_relative_to(installed / it) for it in OURS)
    ]
    assert {file.parent.as_posix() for file in files} == {
        *OURS,
        "pyport/machine",
        "harness/cli",
        "harness/running",
        "harness/verification",
    }
    assert {it.stem for it in files if it.parent.name == "running"} == {"__init__", "engines"}
    assert sum((installed / it).read_bytes().count(b"\n") for it in files) <= 4000


def test_the_restoration_needs_nothing_of_the_calculator():
    paths = [
        path
        for path in ROOT.glob("harness/*/**/*.py")
        if path.relative_to(ROOT).parts[1] not in ("design", "cli")
    ]
    assert [name for name in imports(paths) if name.startswith("harness.design")] == []


@pytest.mark.parametrize("package", PUBLIC)
def test_every_public_name_has_a_docstring_with_an_example(package):
    module = importlib.import_module(package)
    public = [getattr(module, name) for name in module.__all__]
    documented = [it for it in public if inspect.isfunction(it) or inspect.isclass(it)]
    assert documented
    assert [it.__name__ for it in documented if ">>>" not in (it.__doc__ or "")] == []
