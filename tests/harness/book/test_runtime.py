"""Getting Pyodide: through npm and the cache, or from the user's own copy."""

import hashlib
import io
import re
import shutil
import subprocess
import sys
import tarfile

import pytest

from harness import InputError
from harness.book.live import bundle, npm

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
    assert f"npm pack {bundle.PYODIDE.spec}" in message
    assert f"--runtime {bundle.PYODIDE.archive}" in message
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


def test_a_users_own_copy_needs_no_npm(pyodide, cache, build, cli, tmp_path):
    for name, data in pyodide.items():
        (tmp_path / name).write_bytes(data)
    assert cli("book", tmp_path / "out", "--runtime", tmp_path).status == 0
    notice = (tmp_path / "out/runtime/licences.txt").read_text()
    assert "Mozilla Public License" in notice
    for library in "fparser", "Jinja2", "MarkupSafe":
        assert (
            "Redistribution and use"
            in notice.partition(f"\n{library} ")[2].split(", in project.js")[1]
        )
    assert "runtime/licences.txt" in (tmp_path / "out/index.html").read_text()
    assert cli("book", tmp_path / "out").status == 0
    assert not (tmp_path / "out/runtime").exists()


def test_the_bundle_has_our_code_and_no_answers():
    files = dict(bundle._python_files())
    assert {"pyport/program5.py", "legacy_fortran/program5.f", "golden/variables.toml"} <= set(
        files
    )
    assert [it for it in files if re.search(r"ledger/|questions|exercises|\.so$", it)] == []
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
