"""Plot a filter's measured BOD removal, with the curve fitted to it."""

from pathlib import Path

from matplotlib.figure import Figure

from harness.design.fitting.measurements import Measurement, by_load
from harness.design.fitting.results import Fit
from harness.errors import InputError
from harness.files.output import replacing


def plot(found: list[Measurement], result: Fit, path: str) -> None:
    kind = Path(path).suffix.lower().lstrip(".")
    if kind not in ("png", "svg", "pdf"):
        raise InputError(f"cannot draw {path}: name a .png, .svg or .pdf file")
    sloped = [each for each in result.loads if each.slope]
    figure = Figure(figsize=(11 if sloped else 6, 4.5), layout="constrained")
    decay = figure.add_subplot(1, 2 if sloped else 1, 1)
    decay.semilogy(
        [it.contact for it in found], [100 * (1 - it.efficiency) for it in found], "ko", ms=4
    )
    end, k = 1.1 * max(each.contact for each in found), result.k
    low, fitted, high = ([100, 100 * 10 ** -((it or 0) * end)] for it in (k.low, k.value, k.high))
    decay.plot([0, end], fitted, label=f"K = {k.value:.3g}")
    decay.fill_between([0, end], low, high, alpha=0.15, label="95% interval")
    decay.set(xlabel="$D/q^{2/3}$, in ft and mgad", ylabel="BOD left (%)", xlim=(0, end))
    decay.yaxis.set_major_formatter("{x:g}")
    decay.yaxis.set_minor_formatter(lambda value, _: f"{value:g}" * (f"{value:e}"[0] in "235"))
    decay.legend()
    if sloped:
        slopes, groups = figure.add_subplot(1, 2, 2), by_load(found)
        for each in sloped:
            rows = groups[each.load, each.depth]
            applied = [it.applied for it in rows if it.applied]
            removed = [it.applied * it.efficiency for it in rows if it.applied]
            slope = each.slope.value if each.slope else 0
            (dots,) = slopes.plot(
                applied, removed, "o", ms=4, label=f"{each.load:g} mgad: {slope:.3f}"
            )
            slopes.plot([0, max(applied)], [0, slope * max(applied)], color=dots.get_color())
        slopes.set(xlabel="BOD applied (mg/l)", ylabel="BOD removed (mg/l)", xlim=0, ylim=0)
        slopes.legend(title="Load: slope")
    with replacing(path) as draft:
        figure.savefig(draft, format=kind, dpi=120)
