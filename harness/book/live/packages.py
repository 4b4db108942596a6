"""Fetch the npm packages that let the site run Python in a browser: Pyodide, and Ace editor."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from harness.book.live import npm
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
PYTHON_VERSION = "3.14"  # The one in that Pyodide.
ACE = npm.Package(
    "ace-builds",
    "1.45.2",
    {
        "LICENSE": "850f545c5254e8c08204edb2a6d50bbb72727c38a82982c17a84bebf6064cdf8",
        "src-min-noconflict/ace.js": (
            "6430923a29a3d30f94eb321700a56ec12cb8060270831632087d166bbac7aca9"
        ),
        "src-min-noconflict/mode-python.js": (
            "88eba07c61f5168ebef54323f6e2d31f7e129c05954ea6aa5a3b0a04a2b03aad"
        ),
        "src-min-noconflict/ext-searchbox.js": (
            "427ec52caf01e02536f8429adeb2baee82cdd122f2c25cf01663959734019773"
        ),
    },
)
PACK_BOTH = f"npm pack {PYODIDE.spec} {ACE.spec}"


@dataclass(frozen=True)
class Runtime:
    """The files of Pyodide and the Ace editor. Without Ace, students get a plain text box."""

    pyodide: Mapping[str, bytes]
    editor: Mapping[str, bytes] | None = None
    why_no_editor: str = ""


def get_runtime(copy: Path | None = None) -> Runtime:
    """Fetch Pyodide and the Ace editor through npm, or read them offline if ``copy`` is given.

    ``copy`` is the path of the user's own copy of Pyodide.
    """
    pyodide = npm.read_copy(PYODIDE, copy) if copy else _fetch_pyodide()
    try:
        return Runtime(pyodide, _editor_beside(copy) if copy else npm.fetch(ACE))
    except npm.NotFetchedError as error:
        return Runtime(pyodide, why_no_editor=str(error))


def _fetch_pyodide() -> dict[str, bytes]:
    try:
        return npm.fetch(PYODIDE)
    except npm.NotFetchedError as error:
        raise InputError(
            f"a live site needs Pyodide {PYODIDE.version}, and {error}.\n"
            "Build again with npm and a network. "
            f"Or run `{PACK_BOTH}` on another computer, bring its two files here, "
            f"and add `--runtime {PYODIDE.archive}`"
        ) from error


def _editor_beside(copy: Path) -> dict[str, bytes]:
    """Read the Ace editor's files without using the network.

    Look in ``copy``, the path of a local Pyodide, then in its parent folder, then in the cache.
    """
    for folder in copy, copy.parent:
        if (folder / ACE.archive).is_file():
            return npm.read_copy(ACE, folder)
    try:
        return npm.read_copy(ACE, npm.cache_folder() / ACE.archive)
    except InputError as error:
        raise npm.NotFetchedError(f"there is no {ACE.archive} beside {copy}") from error
