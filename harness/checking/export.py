"""Write a check's decks and expected results as plain files."""

import csv
import io
import os
from pathlib import Path

from harness.checking.decks import SEED, CheckDeck, check_decks
from harness.checking.departures import LATE_LOADINGS, departed_port, mend_of
from harness.checking.expected import TOLERANCE
from harness.checking.mend_rule import mended_decks
from harness.errors import InputError
from harness.files.output import replacing
from harness.programs import Program, get_program
from harness.running.engines import print_listing

_README = """\
Test decks for a port of {name} of J. M. Baker's 1967 thesis (seed {seed}).

Each test has three files. The tests are numbered from the smallest deck up.

  .cards  The deck. Give it to the port on standard input.
  .csv    Each number that the port must print, in order. A printed number is right if
          it lies from `low` to `high`. These allow for Baker's rounding, and for a
          further {tolerance:.2%}. Where `value` is inf the program divides by zero, and
          either infinity or 0 is right.
  .lst    The whole listing, as the Fortran prints it under gfortran. Column 1 is the
          carriage control. A right port may differ from it in a number's last digits.
"""
_MENDED = """
In these files the program is mended: QAG1, QAG2, WVG1 and WVG2 belong to the best step.
A port must not also print Baker's values, which belong to the step after it.
"""


def export_check(
    program: int | str, folder: str | os.PathLike[str], *, seed: int = SEED, mended: bool = False
) -> list[Path]:
    """Write the decks of ``check`` and their results as plain files, and return the decks' paths.

    Each ``.cards`` file has beside it a ``.csv`` of the numbers that it must print, with
    their limits, and a ``.lst`` of the whole listing. A README explains them.

    Args:
        program: 1 to 5, or "I" to "V".
        folder: Where to write. It is made if need be, and its other files are left alone.
        seed: Chooses the decks that are not the thesis's.
        mended: Whether to write Program V's results with the loadings of the best step.

    Raises:
        InputError: There is no such program, or the folder cannot be written.

    Example:
        >>> import tempfile
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     print(export_check(1, folder)[0].name)
        program1-01-examples.cards
    """
    chosen, target = get_program(program), Path(folder)
    decks, port = check_decks(chosen, seed), None
    prefix = plain_prefix = f"program{chosen.number}-"
    readme = _README.format(name=chosen.name, seed=seed, tolerance=TOLERANCE)
    if mended:  # Its files have names of their own, so that one folder can hold both sets.
        mends = mend_of(chosen, LATE_LOADINGS)
        decks, port = mended_decks(chosen, mends, decks), departed_port(chosen, mends)
        prefix, readme = f"{prefix}mended-", readme + _MENDED
    files = {f"{prefix}README.txt": readme}
    for number, deck in enumerate(decks, start=1):
        stem = f"{prefix}{number:02}-{deck.name.removeprefix(plain_prefix)}"
        files[f"{stem}.cards"] = deck.text
        files[f"{stem}.csv"] = _numbers_csv(chosen, deck)
        files[f"{stem}.lst"] = print_listing(chosen, deck.cards, "single", port)
    try:
        target.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"cannot make the folder {target}: {str(error.strerror).lower()}"
        ) from error
    for name, text in files.items():
        with replacing(target / name) as draft:
            draft.write_bytes(text.encode("ascii"))
    return [target / name for name in files if name.endswith(".cards")]


def _numbers_csv(program: Program, deck: CheckDeck) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["data_set", "variable", "value", "low", "high", "unit", "meaning"])
    for each in deck.numbers:
        variable = program.variables[each.variable]
        values = each.value, each.value - each.margin, each.value + each.margin
        figures = [f"{value:.10g}" for value in values]
        writer.writerow([each.data_set, each.variable, *figures, variable.unit, variable.meaning])
    return text.getvalue()
