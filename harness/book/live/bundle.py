"""Pack Pyodide, which is Python for browsers, and our own code into files of the site.

A page opened from disk may load a script, but may not fetch a file. So every file is
compressed, written in base64, and put into a script; ``worker.js`` unpacks them.
"""

import base64
import gzip
import importlib
import importlib.metadata
import io
import json
import pickle
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

import golden
from harness.book.exercises import NUMBERED, Workshop
from harness.book.live.imports import modules_needed_by
from harness.book.live.packages import ACE, PYODIDE, Runtime
from harness.book.live.verdicts import DECKS_FILE
from harness.checking.decks import check_decks

RUNNER = "static/runner.js"  # It says where decks run: nowhere, in a Worker, or on --serve.

_HERE = Path(__file__).parent
_ROOT = _HERE.parents[2]
# The rest of golden/ and of the templates stays out: it holds the exercises' answers.
_OURS = {
    "golden": ("*.py", "*.toml"),
    "harness": ("book/templates/parts/*",),  # And the modules that _REPLIES imports.
    "legacy_fortran": ("*.py", "*.f"),
    "pyport": ("**/*.py",),
}
_REPLIES, _VERDICTS = "harness.book.live.replies", "harness.book.live.verdicts"
_LIBRARIES = ("fparser", "jinja2", "markupsafe")  # They need no compiled part.


def live_files(runtime: Runtime) -> Iterator[tuple[str, str]]:
    """Yield the path and the text of each file that the pages need to run Python in a browser."""
    workers, runner = (_text(name) for name in ("workers.js", "in_browser.js"))
    yield "static/workers.js", workers
    yield RUNNER, f"{workers}\n{runner}"
    worker = {"worker.js": _text("worker.js").encode()}
    yield "runtime/pyodide.js", _script("pyodide", {**runtime.pyodide, **worker})
    # A student's code runs with nothing else of ours, so it cannot import our port.
    sandbox = {name: _text(name).encode() for name in ("sandbox.py", "sandbox_worker.js")}
    yield "runtime/sandbox.js", _script("sandbox", sandbox)
    for name, files in ("project", _python_files()), ("judge", _judge_files()):
        yield f"runtime/{name}.js", _script(name, {f"{name}.zip": _zipped(files)})
    if runtime.editor:
        scripts = (runtime.editor[name].decode() for name in ACE.digests if name.endswith(".js"))
        yield "runtime/editor.js", "\n".join(["// See licences.txt.", *scripts])
    yield "runtime/licences.txt", _licences(runtime)


def _text(name: str) -> str:
    return (_HERE / name).read_text(encoding="utf-8")


def _script(part: str, files: Mapping[str, bytes]) -> str:
    packed = {
        name: base64.b64encode(gzip.compress(data, compresslevel=6, mtime=0)).decode()
        for name, data in sorted(files.items())
    }
    return f"// See licences.txt.\npackedParts.{part} = {json.dumps(packed, indent=0)};\n"


def _python_files() -> Iterator[tuple[str, bytes]]:
    for package, patterns in (_OURS | dict.fromkeys(_LIBRARIES, ("**/*.py",))).items():
        folder = Path(str(importlib.import_module(package).__file__)).parent
        paths = {path for pattern in patterns for path in folder.glob(pattern)}
        if package == "harness":
            paths |= modules_needed_by(_REPLIES)
        for path in sorted(paths):
            within = path.relative_to(folder)
            if "tests" not in within.parts:
                yield f"{package}/{within.as_posix()}", path.read_bytes()
    for library in _LIBRARIES:  # fparser looks up its own version when it is imported.
        version = importlib.metadata.version(library)
        metadata = f"Metadata-Version: 2.1\nName: {library}\nVersion: {version}\n"
        yield f"{library}-{version}.dist-info/METADATA", metadata.encode()


def _judge_files() -> Iterator[tuple[str, bytes]]:
    """Yield the path and bytes of each extra file needed to test a student's port in a browser."""
    programs = [each.program for each in NUMBERED if isinstance(each, Workshop) and each.program]
    for path in sorted(modules_needed_by(_VERDICTS) - modules_needed_by(_REPLIES)):
        yield path.relative_to(_ROOT).as_posix(), path.read_bytes()
    yield DECKS_FILE, pickle.dumps({each.number: check_decks(each) for each in programs})
    for kind in "fault", "repair":
        lines = _ledger_lines(kind, {each.number for each in programs})
        yield f"golden/ledger/{kind}s.toml", "\n".join(lines).encode()


def _ledger_lines(kind: str, programs: set[int]) -> Iterator[str]:
    """Yield TOML lines that record the bugs or repairs (``kind``) of the Fortran ``programs``.

    Each record's ``evidence`` is left blank, since it would give away answers to the exercises.
    """
    for entry in golden.load(f"ledger/{kind}s")[kind]:
        if programs.intersection(entry["programs"]):
            yield f"[[{kind}]]"
            for key, value in entry.items():
                # For text and lists, JSON is also TOML.
                yield f"{key} = {json.dumps('' if key == 'evidence' else value)}"


def _zipped(files: Iterable[tuple[str, bytes]]) -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in files:
            archive.writestr(zipfile.ZipInfo(name), content)  # Undated, so that builds are equal.
    return data.getvalue()


def _licences(runtime: Runtime) -> str:
    notices = [_text("notice.txt").format(version=PYODIDE.version)]
    if runtime.editor:
        heading = f"Ace {ACE.version}, in editor.js"
        notices.append(_notice(heading, [runtime.editor["LICENSE"].decode()]))
    for name in ("baker1967", *_LIBRARIES):
        try:
            installed = importlib.metadata.distribution(name)
        except importlib.metadata.PackageNotFoundError:
            continue  # Our own code may be run from a checkout that was never installed.
        texts = [
            file.read_text(encoding="utf-8")
            for file in installed.files or ()
            if file.name.upper().startswith("LICEN") and file.parts[0].endswith(".dist-info")
        ]
        notices.append(_notice(f"{installed.name} {installed.version}, in project.js", texts))
    return "\n\n".join(notices)


def _notice(heading: str, texts: list[str]) -> str:
    return "\n".join([heading, "=" * len(heading), "", *texts])
