"""Getting Pyodide: through npm and the cache, or from the user's own copy."""

import hashlib
import io
import shutil
import sys
import tarfile
import zipfile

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
    assert not list((tmp_path / "out").glob("runtime/*"))


def test_the_bundle_has_our_code_and_no_answers():
    names = zipfile.ZipFile(io.BytesIO(bundle._zipped(bundle._python_files()))).namelist()
    assert {"pyport/program5.py", "legacy_fortran/program5.f", "golden/variables.toml"} <= set(
        names
    )
    assert [it for it in names if "ledger/" in it or it.endswith(("questions.html", ".so"))] == []
