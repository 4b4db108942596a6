"""Let a package import each of its public names only when that name is first used."""

from __future__ import annotations

from importlib import import_module

TYPE_CHECKING = False  # Not typing's, which is slow to import.
if TYPE_CHECKING:
    from collections.abc import Callable


def lazy_names(
    package: dict[str, object], homes: dict[str, str]
) -> tuple[Callable[[str], object], Callable[[], list[str]]]:
    """Make a package's ``__getattr__`` and ``__dir__``, which import a name on first use.

    ``package`` is its ``globals()``. ``homes`` maps each name to its module within ``harness``.
    """

    def find(name: str) -> object:
        if name not in homes:
            raise AttributeError(f"module {package['__name__']!r} has no attribute {name!r}")
        return getattr(import_module(f"harness.{homes[name]}"), name)

    return find, lambda: sorted({*package, *homes})
