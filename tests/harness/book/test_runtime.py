"""Getting Pyodide and the editor: through npm and the cache, or from the user's own copy."""

import hashlib
import io
import re
import shutil
import subprocess
import sys
import tarfile

import pytest

from harness import InputError
from harness.book.build import write_site
from harness.book.live import bundle, npm, packages

PACKAGE = npm.Package("sample", "1.0.0", {"a.js": hashlib.sha256(b"right").hexdigest()})


def archive(path, content):
    with tarfile.open(path, "w:gz") as packed:
        entry = tarfile.TarInfo("package/a.js")
        entry.size = len(content)
        packed.addfile(entry, io.BytesIO(content))
    return path


@pytest.fixture
def cache(tmp_path, monkeypatch):
    """An empty cache, on a computer with no npm."""
    monkeypatch.setattr(npm.platformdirs, "user_cache_path", lambda name: tmp_path / "cache")
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    return tmp_path / "cache"


@pytest.fixture
def install_npm(cache, tmp_path):
    def install(code):
        (tmp_path / "bin").mkdir(exist_ok=True)
        (tmp_path / "bin/npm").write_text(f"#!{sys.executable}\nimport shutil, sys\n{code}")
        (tmp_path / "bin/npm").chmod(0o755)

    return install


def packing(source):
    return f"assert sys.argv[1:3] == ['pack', 'sample@1.0.0']; shutil.copy({str(source)!r}, 'sample-1.0.0.tgz')"


def test_a_package_is_fetched_once_and_again_if_the_cache_is_damaged(install_npm, cache, tmp_path):
    good = archive(tmp_path / "good.tgz", b"right")
    install_npm(packing(good))
    assert npm.fetch(PACKAGE) == {"a.js": b"right"}
    shutil.rmtree(tmp_path / "bin")
    assert npm.fetch(PACKAGE) == {"a.js": b"right"}
    (cache / PACKAGE.archive).write_bytes(good.read_bytes()[:40])
    install_npm(packing(good))
    assert npm.fetch(PACKAGE) == {"a.js": b"right"}
    assert (cache / PACKAGE.archive).read_bytes() == good.read_bytes()


def test_a_package_with_another_digest_is_refused_and_not_cached(install_npm, cache, tmp_path):
    install_npm(packing(archive(tmp_path / "other.tgz", b"wrong")))
    with pytest.raises(InputError, match=r"its a\.js has another digest"):
        npm.fetch(PACKAGE)
    assert not cache.exists()


@pytest.mark.skipif(not shutil.which("npm"), reason="there is no npm here")
def test_the_users_npm_settings_do_not_move_or_withhold_the_archive(tmp_path, monkeypatch):
    source = tmp_path / "source"
    source.mkdir()
    (source / "a.js").write_text("right")
    (source / "package.json").write_text('{"name": "sample", "version": "1.0.0"}')
    settings = "dry-run json usage version versions global workspaces parseable"
    lines = [f"pack-destination={source}", *(f"{each}=true" for each in settings.split())]
    (tmp_path / "npmrc").write_text("\n".join(lines))
    monkeypatch.setenv("npm_config_userconfig", str(tmp_path / "npmrc"))
    monkeypatch.setattr(npm, "cache_folder", lambda: tmp_path / "cache")
    monkeypatch.setattr(npm.Package, "spec", str(source))  # A folder, so that no registry is asked.
    assert npm.fetch(PACKAGE) == {"a.js": b"right"}
    assert list(source.glob("*.tgz")) == []


@pytest.mark.parametrize(("system", "advice"), [("win32", "nodejs"), ("darwin", "brew install")])
def test_the_advice_on_npm_suits_the_system(cache, monkeypatch, system, advice):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", system)
        patch.setattr(shutil, "which", lambda _: None)
        with pytest.raises(InputError, match=advice):
            packages.get_runtime()


def test_the_editor_is_found_beside_a_users_copy_and_is_never_essential(
    cache, tmp_path, monkeypatch
):
    editor = npm.Package("editor", "2.0.0", PACKAGE.digests)
    monkeypatch.setattr(packages, "PYODIDE", PACKAGE)
    monkeypatch.setattr(packages, "ACE", editor)
    cache.mkdir()
    copy = archive(tmp_path / PACKAGE.archive, b"right")
    archive(cache / PACKAGE.archive, b"right")
    assert "there is no editor-2.0.0.tgz beside" in packages.get_runtime(copy).why_no_editor
    assert "npm is not installed" in packages.get_runtime().why_no_editor
    archive(tmp_path / editor.archive, b"right")
    for given in copy, tmp_path:
        assert packages.get_runtime(given).editor == {"a.js": b"right"}
    archive(tmp_path / editor.archive, b"wrong")
    with pytest.raises(InputError, match="another digest"):
        packages.get_runtime(copy)


@pytest.mark.parametrize(
    ("code", "cause"),
    [(None, "npm is not installed"), ("sys.exit('no network')", "npm failed (no network)")],
)
def test_without_pyodide_the_command_says_what_to_run(cli, install_npm, tmp_path, code, cause):
    if code:
        install_npm(code)
    done = cli("book", tmp_path / "out", "--live")
    message = " ".join(done.err.split())
    assert done.status == 2
    assert cause in message
    assert f"npm pack {packages.PYODIDE.spec}" in message
    assert f"--runtime {packages.PYODIDE.archive}" in message
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("name", "words"),
    [("absent", "there is no"), ("text", "not a whole archive"), (".", "it has no pyodide.mjs")],
)
def test_a_wrong_runtime_is_refused(cli, tmp_path, name, words):
    (tmp_path / "text").write_text("not Pyodide")
    done = cli("book", tmp_path / "out", "--runtime", tmp_path / name)
    assert done.status == 2
    assert words in " ".join(done.err.split())


def test_a_users_own_copy_needs_no_npm(pyodide, files, cache, cli, tmp_path):
    for name, data in pyodide.items():
        (tmp_path / name).write_bytes(data)
    done = cli("book", tmp_path / "out", "--runtime", tmp_path)
    assert done.status == 0
    assert "plain text box" in done.prose
    assert "runtime/editor.js" not in (tmp_path / "out/exercise-port.html").read_text()
    notice = (tmp_path / "out/runtime/licences.txt").read_text()
    assert "Mozilla Public License" in notice
    for library in "fparser", "Jinja2", "MarkupSafe":
        assert (
            "Redistribution and use"
            in notice.partition(f"\n{library} ")[2].split(", in project.js")[1]
        )
    assert "runtime/licences.txt" in (tmp_path / "out/index.html").read_text()
    write_site(tmp_path / "out", files)
    assert not (tmp_path / "out/runtime").exists()


def test_the_bundle_has_our_code_and_no_answers():
    files = dict(bundle._python_files())
    assert {"pyport/program5.py", "legacy_fortran/program5.f", "golden/variables.toml"} <= set(
        files
    )
    assert [it for it in files if re.search(r"ledger/|questions|exercises|\.so$", it)] == []
    files |= {name: data for name, data in bundle._judge_files() if not name.endswith(".pickle")}
    assert "golden/ledger/faults.toml" in files
    answers = re.compile(rb"226\.5|299\.[78]|37,?544|516,?399|38,?312|\b4 ft")
    assert [name for name, data in files.items() if answers.search(data)] == []


def test_the_bundle_has_every_module_that_a_reply_imports():
    code = """if True:
        import sys
        from harness.book.live.replies import reply
        for program in range(1, 6):
            reply({"program": program, "explained": True, "query": {"cards": "1,2,3,4,5,6,7"}})
        reply({"number": "1"})
        print(*(name for name in sys.modules if name.startswith("harness")))"""
    done = subprocess.run([sys.executable, "-Pc", code], capture_output=True, text=True, check=True)
    packed = {
        name.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
        for name, _ in bundle._python_files()
        if name.startswith("harness/") and name.endswith(".py")
    }
    assert packed == set(done.stdout.split())
