"""The public function ``fit``: Fry's (1960) removal slopes, t-tests, and Schulze's K."""

import os
from collections.abc import Iterable, Mapping
from itertools import combinations

import numpy as np
from scipy import stats

import golden
from harness.design.fitting.measurements import Measurement, by_load, measurements
from harness.design.fitting.results import AtLoad, Estimate, Fit, SlopeTest
from harness.design.quantities.arguments import Value, read_argument, read_words
from harness.design.quantities.remarks import messages
from harness.design.solving.real_plants import outside
from harness.design.spreadsheets.account import Account
from harness.design.spreadsheets.known_columns import FIT_COLUMNS
from harness.design.spreadsheets.table import ReadOptions, open_table
from harness.errors import InputError
from harness.files.output import refuse_to_overwrite
from harness.slopes import LineSums, t_between

CONFIDENCE = 0.95
MAX_COMPARED = 30  # Loads; the pairs grow with its square.


def fit(
    file: str | os.PathLike[str],
    *,
    depth: Value | None = None,
    plot: str | os.PathLike[str] | None = None,
    sheet: str | None = None,
    column: Mapping[str, str] | Iterable[str] | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    all_rows: bool = False,
) -> Fit:
    """Fit Schulze's rate constant K to a filter's measurements, as Fry (1960) did.

    A share 10**(-K D / q**(2/3)) of the BOD is left, with the depth D in ft and the hydraulic
    load q in mgd an acre. Each row needs those two, and either an efficiency, or the BOD applied
    with the BOD removed or the effluent. Incomplete rows and totals are left out.

    Args:
        file: A CSV or xlsx file, "-" for standard input, or one of Fry's own data sets:
            "fry1960-daily", "fry1960-single-pass" or "fry1960-recirculation".
        depth: For the rows that give none, such as "5 ft".
        plot: A .png, .svg or .pdf file in which to draw the data and the fit.
        sheet, column, encoding, decimal, all_rows: How to read the file, as in ``batch``.

    Returns:
        A ``Fit``.

    Raises:
        InputError: The file or one of its figures cannot be read, or under two rows are usable.

    >>> k = fit("fry1960-daily").k
    >>> print(f"{k.value:.3f}, from {k.low:.3f} to {k.high:.3f}")
    1.369, from 1.269 to 1.469
    """
    name = path = os.fspath(file)
    examples = {each.stem: str(each) for each in (golden.ROOT / "measurements").glob("fry*.csv")}
    if not os.path.exists(path):
        path = examples.get(path, path)
    depths = read_argument("depth", depth).values if depth is not None else ()
    if len(depths) > 1:
        raise InputError("a fit takes one depth, not one for each stage")
    mark = read_words(decimal=decimal).get("decimal")
    options = ReadOptions(
        sheet=sheet, column=column, encoding=encoding, decimal=mark, all_rows=all_rows
    )
    with open_table(path, FIT_COLUMNS, options, name) as table:
        found = measurements(table, float(depths[0][0]) if depths else None)
    result = _analysed(found, table.account)
    if "recirculation" in table.columns:
        result.warnings.append(
            "the recirculation is not used: each load and BOD must already be the mixed flow's"
        )
    if plot:
        from harness.design.fitting import plot as fit_plot

        refuse_to_overwrite(path, os.fspath(plot))
        fit_plot.plot(found, result, os.fspath(plot))
    return result


def _estimate(line: LineSums) -> Estimate:
    if line.count < 2:
        return Estimate(line.slope, None, None, line.count)
    margin = float(stats.t.ppf((1 + CONFIDENCE) / 2, line.count - 1)) * line.standard_error
    return Estimate(line.slope, line.slope - margin, line.slope + margin, line.count)


def _k(found: list[Measurement]) -> Estimate:
    return _estimate(
        LineSums.through([it.contact for it in found], [it.log_removal for it in found])
    )


def _analysed(found: list[Measurement], account: Account) -> Fit:
    """Fit the rate constant K to the measurements ``found``, overall and at each hydraulic load.

    Also t-test whether the slope of BOD removed against BOD applied differs between loads.
    ``account`` records how the file of measurements was read.
    """
    groups, warnings = by_load(found), account.all_warnings
    if len(groups) > MAX_COMPARED:
        groups = {}
        warnings.append(f"over {MAX_COMPARED} loads differ: round them into groups to get slopes")
    lines = {}
    for key, group in groups.items():
        if pairs := [(it.applied, it.applied * it.efficiency) for it in group if it.applied]:
            lines[key] = LineSums.through(*zip(*pairs, strict=True))
    comparisons = []
    for (first, one), (second, other) in combinations(lines.items(), 2):
        if one.residual + other.residual:
            t, freedom = t_between(one, other)
            p = float(2 * stats.t.sf(abs(t), freedom))
            comparisons.append(SlopeTest((first[0], second[0]), t, freedom, p))
    if len(groups) > 1 and not comparisons:
        warnings.append("a t-test needs the BOD applied, and rows that scatter at each load")
    loads = [
        AtLoad(*key, _k(group), _estimate(lines[key]) if key in lines else None)
        for key, group in groups.items()
    ]
    constants = [each.k.value for each in loads]
    if constants and max(constants) > 1.2 * min(constants):
        warnings.append("K differs by over 20% between the loads, so one constant fits them poorly")
    k = _k(found)
    warnings += messages(outside("K", [np.array([k.value])], "si"))
    return Fit(
        units={"load": "mgad", "depth": "ft"},
        confidence=CONFIDENCE,
        k=k,
        loads=loads,
        comparisons=comparisons,
        left_out=account.left_out.count,
        read=account.lines,
        warnings=warnings,
    )
