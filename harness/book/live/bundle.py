"""Pack Pyodide, which is Python for browsers, and our own code into files of the site.

A page opened from disk may load a classic script, and may fetch nothing. So every file is
compressed, written in base64, and put into a script; ``worker.js`` unpacks them.
"""

import base64
import gzip
import importlib
import importlib.metadata
import io
import json
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path

from harness.book.live import npm
from harness.book.live.imports import modules_needed_by
from harness.errors import InputError

PYODIDE = npm.Package(
    "pyodide",
    "314.0.8",
    {
        "pyodide.mjs": "1bb8cc14f9405aaa7cd4e00c12edd0a8539de9cc026618d6ee5a9663f367dc70",
        "pyodide.asm.mjs": "22514b8be6980e28a02c8b1d6387ce8dfe666fc4edf8d547cff5dce29ff4d972",
        "pyodide.asm.wasm": "e14d49ceca9b4a0e274ea918f3a898de2d3880b6e5573a6cfe1a2267ecc70329",
        "python_stdlib.zip": "2bd3394a145bfbbe5bbc9d9d6ab9136abbb986c6fef6c142b3a2962227aa5c28",
        "pyodide-lock.json": "5dc2fc119108bc148c7457dc86e7675b5c87e1cafd420b9c34c1eaef7b36c010",
    },
)

_HERE = Path(__file__).parent
# The rest of golden/ and of the templates stays out: it holds the exercises' answers.
_OURS = {
    "golden": ("*.py", "*.toml"),
    "harness": ("book/templates/parts/*",),  # And the modules that _ENTRY needs.
    "legacy_fortran": ("*.py", "*.f"),
    "pyport": ("**/*.py",),
}
_ENTRY = "harness.book.live.replies"  # worker.js calls it.
_LIBRARIES = ("fparser", "jinja2", "markupsafe")  # They need no compiled part.


def get_pyodide(copy: Path | None = None) -> dict[str, bytes]:
    """Pyodide's files, from the user's ``copy`` if there is one, or else through npm."""
    if copy is not None:
        return npm.read_copy(PYODIDE, copy)
    try:
        return npm.fetch(PYODIDE)
    except npm.NotFetchedError as error:
        raise InputError(
            f"a live site needs Pyodide {PYODIDE.version}, and {error}.\n"
            "Install npm (on Debian or Ubuntu: sudo apt-get install npm) and build again, online.\n"
            f"Or run `npm pack {PYODIDE.spec}` on another computer, bring its file here, "
            f"and add `--runtime {PYODIDE.archive}`"
        ) from error


def live_files(pyodide: Mapping[str, bytes]) -> Iterator[tuple[str, str]]:
    """The path and the text of each file that a live site has, and a plain one has not."""
    yield "runtime/pyodide.js", _script(pyodide)
    ours = {
        "project.zip": _zipped(_python_files()),
        "worker.js": (_HERE / "worker.js").read_bytes(),
    }
    yield "runtime/project.js", _script(ours)
    yield "runtime/licences.txt", _licences()


def _script(files: Mapping[str, bytes]) -> str:
    packed = {
        name: base64.b64encode(gzip.compress(data, compresslevel=6, mtime=0)).decode()
        for name, data in sorted(files.items())
    }
    return f"// See licences.txt.\nObject.assign(packedFiles, {json.dumps(packed, indent=0)});\n"


def _python_files() -> Iterator[tuple[str, bytes]]:
    for package, patterns in (_OURS | dict.fromkeys(_LIBRARIES, ("**/*.py",))).items():
        folder = Path(str(importlib.import_module(package).__file__)).parent
        paths = {path for pattern in patterns for path in folder.glob(pattern)}
        if package == "harness":
            paths |= modules_needed_by(_ENTRY)
        for path in sorted(paths):
            within = path.relative_to(folder)
            if "tests" not in within.parts:
                yield f"{package}/{within.as_posix()}", path.read_bytes()
    for library in _LIBRARIES:  # fparser looks up its own version when it is imported.
        version = importlib.metadata.version(library)
        metadata = f"Metadata-Version: 2.1\nName: {library}\nVersion: {version}\n"
        yield f"{library}-{version}.dist-info/METADATA", metadata.encode()


def _zipped(files: Iterator[tuple[str, bytes]]) -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in files:
            archive.writestr(zipfile.ZipInfo(name), content)  # Undated, so that builds are equal.
    return data.getvalue()


def _licences() -> str:
    notices = [(_HERE / "notice.txt").read_text(encoding="utf-8").format(version=PYODIDE.version)]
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
        heading = f"{installed.name} {installed.version}, in project.js"
        notices.append("\n".join([heading, "=" * len(heading), "", *texts]))
    return "\n\n".join(notices)
