"""Download files of an npm package at a pinned version, check their digests, and cache them."""

import hashlib
import shutil
import subprocess
import tarfile
import tempfile
import zlib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import platformdirs

from harness.errors import InputError
from harness.files.output import replacing
from legacy_fortran.advice import install_command

_SECONDS_FOR_NPM = 300
# These override each setting in the user's .npmrc that would put the archive elsewhere, write
# none, or change how an error is printed. Their registry, proxy and cache still apply.
_NPM_SETTINGS = (
    "--pack-destination=.",
    "--dry-run=false",
    "--global=false",
    "--location=user",
    "--usage=false",
    "--version=false",
    "--versions=false",
    "--ignore-scripts=true",
    "--json=false",
    "--color=false",
    "--loglevel=error",
)
_LARGEST_FILE = 50_000_000  # No file that we want comes near it, so a larger one is not read whole.


class NotFetchedError(InputError):
    """The package could not be downloaded, because npm is missing or failed."""


@dataclass(frozen=True)
class Package:
    """An npm package at one version. ``digests`` has the SHA-256 of each file that we use."""

    name: str
    version: str
    digests: Mapping[str, str]

    @property
    def spec(self) -> str:
        return f"{self.name}@{self.version}"

    @property
    def archive(self) -> str:
        """The name of the file that ``npm pack`` writes."""
        return f"{self.name}-{self.version}.tgz"


def cache_folder() -> Path:
    return platformdirs.user_cache_path("baker1967")


def fetch(package: Package) -> dict[str, bytes]:
    """Return the package's files from the cache. Download them with npm if they are not there."""
    cached = cache_folder() / package.archive
    with suppress(InputError):  # It is not there, or is damaged.
        return read_copy(package, cached)
    with tempfile.TemporaryDirectory(prefix="baker1967-") as folder:
        packed = _pack(package, Path(folder))
        files = read_copy(package, packed)
        # Without a cache, the next build only has to fetch it again.
        with suppress(OSError, InputError):
            cached.parent.mkdir(parents=True, exist_ok=True)
            with replacing(cached) as draft:
                shutil.copyfile(packed, draft)
    return files


def _pack(package: Package, folder: Path) -> Path:
    npm = shutil.which("npm")
    if npm is None:
        raise NotFetchedError(f"npm is not installed ({install_command('npm')})")
    try:
        done = subprocess.run(
            [npm, "pack", package.spec, *_NPM_SETTINGS],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_SECONDS_FOR_NPM,
        )
    except subprocess.TimeoutExpired as error:
        raise NotFetchedError(f"npm had not finished after {_SECONDS_FOR_NPM} seconds") from error
    except OSError as error:
        raise NotFetchedError(f"npm does not start ({error})") from error
    if done.returncode or not (folder / package.archive).is_file():
        first_line = done.stderr.strip().partition("\n")[0]
        raise NotFetchedError(f"npm failed ({first_line or 'it gave no reason'})")
    return folder / package.archive


def read_copy(package: Package, path: Path) -> dict[str, bytes]:
    """Read the package's files from ``path``: npm's archive, or a folder with it or its files."""
    if (path / package.archive).is_file():
        path /= package.archive
    if not path.exists():
        raise InputError(f"there is no {path}")
    try:
        files = _from_folder(package, path) if path.is_dir() else _from_archive(package, path)
    except OSError as error:
        raise InputError(f"cannot read {path}: {(error.strerror or str(error)).lower()}") from error
    except (tarfile.TarError, EOFError, zlib.error) as error:
        raise InputError(f"{path} is not a whole archive of {package.spec}") from error
    for name, digest in package.digests.items():
        if name not in files:
            raise InputError(f"{path} is not a copy of {package.spec}: it has no {name}")
        if hashlib.sha256(files[name]).hexdigest() != digest:
            raise InputError(
                f"{path} is not a true copy of {package.spec}: its {name} has another digest, "
                "so it is of another version, or is damaged"
            )
    return files


def _from_folder(package: Package, folder: Path) -> dict[str, bytes]:
    files = {}
    for name in package.digests:
        if (folder / name).is_file():
            with (folder / name).open("rb") as file:
                files[name] = file.read(_LARGEST_FILE)
    return files


def _from_archive(package: Package, path: Path) -> dict[str, bytes]:
    files = {}
    with tarfile.open(path) as archive:
        for member in archive:
            name = member.name.partition("/")[2]  # npm puts every file in one top folder.
            if name in package.digests and member.isfile():
                file = archive.extractfile(member)
                files[name] = file.read(_LARGEST_FILE) if file else b""
    return files
