"""Set-up and `make clean` remove only what set-up made."""

import shutil

import pytest

SET_UP = "setup", "FORTRAN=disabled"


def test_the_users_venv_is_installed_into_with_its_versions_kept(clone):
    clone.make_venv(by_set_up=False)
    clone.add_package("NumPy", "2.1.0")
    for folder in ".venv", "build", "dist":
        (clone.path / folder).mkdir(exist_ok=True)
        (clone.path / folder / "mine").touch()
    before = clone.files()
    assert clone.make(*SET_UP).returncode == 0
    requirements, product = clone.calls()
    assert requirements.endswith("pinned: numpy==2.1.0 pip==24.0")
    assert "--editable ." in product
    cleaned = clone.make("clean")
    assert (cleaned.returncode, "set-up did not make it" in cleaned.stderr) == (0, True)
    assert before <= clone.files()


def test_a_link_is_followed_and_never_removed(clone, tmp_path):
    clone.make_venv(by_set_up=True)
    clone.venv.symlink_to(clone.venv.rename(tmp_path / "elsewhere"))
    assert clone.make(*SET_UP).returncode == 0
    assert "set-up did not make it" in clone.make("clean").stderr
    assert (clone.venv / "bin/baker1967").exists()


@pytest.mark.parametrize(
    ("damage", "setting", "cause"),
    [
        (lambda venv: shutil.rmtree(venv / "bin"), [], "bin/python does not run"),
        (lambda venv: (venv / "pyvenv.cfg").unlink(), [], "not a Python environment"),
        (lambda venv: (venv / "clone").write_text("/elsewhere"), [], "set up for /elsewhere"),
        (lambda venv: shutil.rmtree(venv) or venv.write_text("a name"), [], "does not run"),
        (lambda venv: shutil.rmtree(venv) or venv.symlink_to("gone"), [], "does not run"),
        (lambda venv: None, ["VERSIONS=lowest"], "VERSIONS=lowest"),
    ],
)
def test_a_users_venv_that_cannot_serve_is_left_alone(damage, setting, cause, clone):
    clone.make_venv(by_set_up=False)
    damage(clone.venv)
    before = clone.files()
    done = clone.make(*SET_UP, *setting)
    assert (done.returncode, cause in done.stderr, "Traceback" in done.stderr) == (2, True, False)
    assert (clone.files(), clone.calls()) == (before, [])


def test_a_released_set_ups_venv_is_ours(clone):
    before = clone.files()
    clone.make_venv(by_set_up=True)
    clone.add_package("Flask", "3.1", "Werkzeug>=3.1", 'asgiref; extra == "async"')
    clone.add_package("werkzeug", "3.1")
    assert clone.make(*SET_UP).returncode == 0
    assert all(call.endswith("pinned:") for call in clone.calls())
    assert clone.make("clean").returncode == 0
    assert clone.files() == before


def test_our_venv_is_made_anew_in_a_moved_clone(clone):
    clone.make_venv(by_set_up=True)
    (clone.venv / "clone").write_text("/elsewhere")
    done = clone.run(".venv/bin/python", "-c", "import tools.environment as it; it.prepare(False)")
    assert done.returncode == 0
    assert not list(clone.venv.rglob("pip.py"))
    assert (clone.venv / "clone").read_text() == str(clone.path)
    assert (clone.venv / "bin/python").exists()


@pytest.mark.parametrize("words", [["clean"], [*SET_UP, "VERSIONS=lowest"]])
def test_what_the_user_added_to_our_venv_is_kept(words, clone):
    clone.make_venv(by_set_up=True)
    folder = clone.add_package("jupyterlab", "4.0")
    for path in clone.venv / "notes.txt", clone.venv / "bin/mine", folder / "mine.py":
        path.touch()
    before = clone.files()
    module = folder.relative_to(clone.venv) / "mine.py"
    assert f"put there: jupyterlab, bin/mine, {module}, notes.txt" in clone.make(*words).stderr
    assert clone.files() == before


def test_a_step_is_done_again_only_when_its_packages_have_gone(clone):
    clone.make_venv(by_set_up=False)
    folder = clone.add_package("ninja", "1.13")
    clone.make(*SET_UP)
    assert len(clone.calls()) == 2
    clone.make(*SET_UP)
    assert clone.calls() == []
    shutil.rmtree(folder / "ninja-1.13.dist-info")  # As `uv sync` does.
    clone.make(*SET_UP)
    [call] = clone.calls()
    assert "ninja>=" in call


def test_a_user_who_may_not_write_gets_a_message(clone):
    clone.make_venv(by_set_up=True)
    code = """
import os, sys, tools.set_up
os.access = lambda path, mode: mode != os.W_OK
os.environ["FORTRAN"] = "disabled"
sys.exit(tools.set_up.main("product"))"""
    done = clone.run("python3", "-c", code)
    assert (done.returncode, "Ask its owner" in done.stderr, clone.calls()) == (2, True, [])


def test_the_command_of_a_copied_clone_does_not_run_the_original(clone, tmp_path):
    clone.make_venv(by_set_up=True)
    clone.make(*SET_UP)
    copy = shutil.copytree(clone.path, tmp_path / "a copy", symlinks=True)
    done = clone.run(copy / ".venv/bin/baker1967", "verify")
    assert (done.returncode, "`make setup`" in done.stderr) == (2, True)
