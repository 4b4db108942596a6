"""The charts: true to the thesis, true to their own data, and legible."""

import csv
import re
from functools import cache
from itertools import combinations

import matplotlib
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from pytest import approx

from harness.book.charts import charts
from harness.book.charts.export import as_csv, as_svg, draw

CHARTS = {chart.number: chart for chart in charts()}
NRC, ECK, GG = "NRC", "Eckenfelder", "Galler-Gotaas"
ECK_6, ECK_10, GG_6, GG_10 = (f"{name}, {depth} ft" for name in (ECK, GG) for depth in (6, 10))
AFTER_60 = "after a first stage of 60%"
M3_PER_1000_CU_FT = 28.316846592

every_chart = pytest.mark.parametrize("number", sorted(CHARTS))


@cache
def data(number):
    """Each curve's two columns, read from the CSV file as a user would read them."""
    curves = {}
    for name, *values in list(csv.reader(as_csv(CHARTS[number]).splitlines()))[1:]:
        curves.setdefault(name, []).append(values)
    return {name: np.array(rows, dtype=float).T for name, rows in curves.items()}


def curve(number, name=None):
    if name is None:
        (name,) = data(number)
    return data(number)[name]


def at(number, given, name=None):
    """The result in the row for ``given``. There must be such a row."""
    inputs, results = curve(number, name)
    (result,) = results[inputs == given]
    return result


def lowest(number, name=None):
    inputs, results = curve(number, name)
    return inputs[results.argmin()], results.min()


def crossings(number, one, other):
    """The efficiencies at which two curves need the same volume."""
    fine = np.arange(30, curve(number, one)[0].max(), 0.01)
    first, second = (
        np.interp(fine, x, np.log(y)) for x, y in (curve(number, one), curve(number, other))
    )
    return list(fine[np.flatnonzero(np.diff(first < second))])


def ranked(number, efficiency, names=None):
    """The curves from the least volume to the most."""
    return sorted(names or data(number), key=lambda name: at(number, efficiency, name))


# Against the thesis


def test_the_figures_are_bakers_33_each_once():
    assert sorted(chart.number for chart in charts()) == [*range(3, 29), *range(30, 37)]


# Baker's captions, in his own symbols; L is the influent BOD. He gives a factor chart only its base.
CAPTIONS = {
    3: "L=100 E=70 R=0", 4: "Q=1 E=70 R=0", 5: "Q=1 L=100 E=70", 6: "Q=1 L=100", 7: "L=100 Q=1",
    8: "E=70 R=0 D=6", 9: "Q=1 E=70 D=6", 10: "Q=1 E=70 R=0", 11: "L=100 Q=1 E=70 R=0 D=6",
    12: "Q=1 D=6", 13: "D=6", 14: "L=100 E=70 R=0 D=6 T=20", 15: "Q=1 E=70 R=0 D=6 T=20",
    16: "L=100 Q=1 E=70 R=0 T=20", 17: "L=100 Q=1 E=70 R=0 D=6", 18: "L=100 Q=1 D=6 T=20",
    19: "L=100 Q=1 D=6 T=20", 20: "D=6", 21: "L=100", 22: "Q=1",
    23: "L=100 Q=1 R=0 T=20 D=6", 24: "L=300 Q=1 R=0 T=20 D=6", 25: "L=100 Q=1 R=2 T=20 D=6",
    26: "L=300 Q=1 R=2 T=20 D=6", 27: "L=100 Q=1 R=5 T=20 D=6", 28: "L=300 Q=1 R=5 T=20 D=6",
    30: "L=100 Q=1 R=0", 31: "R=0", 32: "Q=1 R=0 D=6", 33: "R=0", 34: "L=100 Q=1 R=0 D=6 T=20",
    35: "R=0", 36: "L=200 Q=1 R=1 D=6 T=20",
}  # fmt: skip
# The depths of Figures 23 to 28 are from the text, and the temperature of Figure 36 is inferred.
WORDS = {
    "L": r"BOD (?:of )?(\d+) mg/l",
    "Q": r"flow (\d+) mgd",
    "E": r"efficiency (\d+)%",
    "R": r"recirculation ratio (\d+)",
    "D": r"depth (\d+) ft",
    "T": r"(\d+) °C",
}


@every_chart
def test_the_conditions_are_those_of_the_caption(number):
    text = CHARTS[number].plot.conditions.replace("no recirculation", "recirculation ratio 0")
    found = {
        f"{symbol}={value}" for symbol, words in WORDS.items() for value in re.findall(words, text)
    }
    assert found == set(CAPTIONS[number].split())


def bakers_equation(formula, E, Q=1, L=100, R=0, D=6, T=20):
    """Equations 45 to 47, as he prints them."""
    E = E / 100
    if formula == NRC:
        return 0.00315 * 8.34 * L * Q * (1 + 0.1 * R) ** 2 / (1 + R) * (E / (1 - E)) ** 2
    if formula == ECK:
        return Q / D**0.33 * (E / (1 - E) / (0.379 * (1 + R))) ** 2
    above = 0.464 * (43560 / 3.1416) ** 0.13 * L**0.19 * Q**0.13 * (1 + R * (1 - E)) ** 1.19
    return np.pi * D / 1000 * (above / ((1 - E) * (1 + D) ** 0.67 * (1 + R) ** 0.78 * T**0.15)) ** 8


@pytest.mark.parametrize(
    ("number", "name", "formula", "varied", "extra"),
    [
        *((number, None, NRC, varied, {}) for number, varied in {3: "Q", 4: "L", 5: "R"}.items()),
        *((number, None, ECK, varied, {}) for number, varied in {8: "Q", 9: "R", 10: "D"}.items()),
        *((number, None, GG, varied, {}) for number, varied in {14: "Q", 15: "L", 16: "D", 17: "T"}.items()),
        *((number, "R = 3", formula, "E", {"R": 3}) for number, formula in {6: NRC, 7: NRC, 12: ECK, 18: GG, 19: GG}.items()),
        *((number, NRC, NRC, "E", {}) for number in range(23, 29)),
        *((number, ECK_6, ECK, "E", {}) for number in range(23, 29)),
        *((number, GG_10, GG, "E", {"D": 10}) for number in range(23, 29)),
        *((number, "first stage", formula, "E", {}) for number, formula in {30: NRC, 32: ECK, 34: GG}.items()),
    ],
)  # fmt: skip
def test_a_curve_is_bakers_equation_under_his_caption(number, name, formula, varied, extra):
    held = {pair[0]: float(pair[2:]) for pair in CAPTIONS[number].split()}
    inputs, volumes = curve(number, name)
    # His equations round the programs' .003147 and 6.97.
    assert volumes == approx(bakers_equation(formula, **held | extra | {varied: inputs}), rel=0.002)


@pytest.mark.parametrize(
    ("number", "name", "given", "read_by_baker"),
    [
        *((7, f"R = {ratio}", 90, read) for ratio, read in enumerate([215, 127, 102])),
        *((12, f"R = {ratio}", 90, read) for ratio, read in enumerate([300, 76, 35, 20])),
        *((19, f"R = {ratio}", 90, read) for ratio, read in enumerate([450, 160, 80, 48], start=2)),
        (13, None, 8, 0.91),
        (20, None, 8, 0.35),
        (21, None, 200, 2.9),
        (22, None, 0.75, 0.75),
        *(
            (number, "first stage", 60, read)
            for number, read in {30: 5.8, 32: 8.5, 34: 1.1}.items()
        ),
        *((number, AFTER_60, 60, read) for number, read in {30: 14, 32: 52, 34: 11}.items()),
    ],
)
def test_what_baker_read_from_his_chart_is_a_row_of_ours(number, name, given, read_by_baker):
    assert at(number, given, name) == approx(read_by_baker, rel=0.1)  # As `verify` judges a chart.
    left, right = drawn(number).axes[0].get_xlim()
    assert left < (read_by_baker if CHARTS[number].plot.result_across else given) < right


@pytest.mark.parametrize("number", [6, 7, 12, 18, 19, *range(23, 29), 30, 32, 34])
def test_volume_runs_across_and_efficiency_up(number):
    (axes,) = drawn(number).axes
    assert axes.get_xlabel().startswith("Volume")
    assert axes.get_ylabel().startswith("Efficiency")
    efficiencies, volumes = next(iter(data(number).values()))
    assert axes.lines[0].get_xydata() == approx(np.column_stack([volumes, efficiencies]))


def test_figure_30_has_the_first_stage_uppermost_as_baker_says():
    heights = [np.interp(10, *line.get_data()) for line in drawn(30).axes[0].lines]
    assert heights == sorted(heights, reverse=True)


def test_figure_25_is_steep_at_low_efficiencies_as_baker_says():
    lines = [each for each in drawn(25).axes[0].lines if each.get_label().startswith(GG)]
    assert len(lines) == 2  # One for each depth.
    for line in lines:
        across, up = drawn(25).axes[0].transData.transform(line.get_xydata()).T
        slopes = np.diff(up) / np.diff(across)
        assert slopes[0] == slopes.max() > 1 > slopes[-1]


def test_figure_36_plots_the_ratio_against_the_total():
    (axes,) = drawn(36).axes
    assert axes.get_xlabel().startswith("Total volume")
    assert axes.get_ylabel() == "First volume ÷ second volume"


@every_chart
def test_axes_that_the_thesis_does_not_give_are_called_inferred(number):
    admits = re.search(
        r"(axes are|runs across is) inferred|inferred that the ratio runs up", CHARTS[number].source
    )
    assert bool(admits) == (number not in (30, 31))


def test_figure_18_is_the_part_of_figure_19_where_the_curves_cross():
    assert data(18).keys() == data(19).keys()
    assert all(at(18, 60, name) == at(19, 60, name) for name in data(18))
    assert (curve(18, "R = 0")[0].max(), curve(19, "R = 0")[0].max()) == (80, 95)
    dots = [each.inputs[dot] for each in CHARTS[18].plot.curves for dot in each.dots]
    assert dots == approx(
        [crossings(19, f"R = {r}", f"R = {r - 1}")[0] for r in range(1, 6)], abs=0.05
    )
    assert [*dots[:3], dots[-1]] == approx([44, 55, 65, 75], abs=2)  # Baker's readings.


# The CSV files


@every_chart
def test_the_csv_keeps_its_released_columns(number):
    inputs = {
        "Flow (mgd)": (3, 8, 14, 22),
        "Influent BOD (mg/l)": (4, 15, 21),
        "Recirculation ratio": (5, 9, 31, 33, 35),
        "Depth (ft)": (10, 13, 16, 20),
        "Temperature (°C)": (11, 17),
        "First-stage volume / second-stage volume": (36,),
    }
    results = {
        "Factor on the volume": (13, 20, 21, 22, 33, 35),
        "F": (31,),
        "Total volume (1000 cu ft)": (36,),
    }
    first = next((name for name in inputs if number in inputs[name]), "Efficiency (%)")
    second = next((name for name in results if number in results[name]), "Volume (1000 cu ft)")
    assert as_csv(CHARTS[number]).splitlines()[0] == f"Curve,{first},{second}"
    assert all(np.all(np.diff(given) > 0) for given, _ in data(number).values())


@pytest.mark.parametrize(
    ("name", "ratio", "printed_total"),
    [
        (NRC, 0.842, 35.273),
        ("Eckenfelder, 4 ft (inferred for Table I)", 1, 38.312),
        (GG, 0.456, 21.611),
    ],
)
def test_figure_36_has_each_optimum_as_a_row(name, ratio, printed_total):
    best, total = lowest(36, name)
    assert best == approx(ratio, abs=0.0005)
    assert total == approx(printed_total, rel=0.001)  # Baker's search stops a little short.


def test_every_other_turning_point_is_a_row():
    assert lowest(5)[0] == 8
    assert at(31, 8) == curve(31)[1].max()
    for efficiency in 40, 50, 60, 70, 80:
        left = 1 - efficiency / 100
        # Where the derivative of Baker's equation 51 is zero.
        exact = (0.78 - 1.19 * left) / ((1.19 - 0.78) * left)
        assert lowest(35, f"E = {efficiency}%")[0] == approx(exact, abs=0.0002)


@pytest.mark.parametrize(
    ("number", "base"), [(13, 6), (20, 6), (21, 100), (22, 1), (31, 0), (33, 0)]
)
def test_a_factor_chart_has_a_row_where_the_factor_is_1(number, base):
    assert at(number, base) == 1


# What to notice


def times(number, to, start, name=None):
    return at(number, to, name) / at(number, start, name)


def saved(number, to, start):
    return f"{1 - times(number, to, start):.0%}"


def the_same(ratios):
    """The one value that a sentence claims for every point or curve."""
    ratios = np.ravel(ratios)
    assert ratios == approx(ratios[0], rel=1e-5)
    return ratios[0]


def doubling(number):
    inputs = curve(number)[0]
    return the_same([times(number, 2 * each, each) for each in inputs if 2 * each in inputs])


def crossing(number, one, other):
    """The efficiency above which ``one`` needs less volume than ``other``."""
    (only,) = crossings(number, one, other)
    assert ranked(number, 30, [one, other]) == [other, one]
    return f"{only:.0f}%"


def second_stage(number):
    return at(number, 60, AFTER_60) / at(number, 60, "first stage")


def stronger(name):
    return the_same(curve(24, name)[1] / curve(23, name)[1])


def always_least(number, name, *others):
    return all(np.all(curve(number, name)[1] < curve(number, other)[1]) for other in others)


def phrases(number):
    """The parts of a chart's sentence that state a figure, written from its data."""
    match number:
        case 3 | 14:
            return [f"10 times the flow needs {times(number, 10, 1):.0f} times"]
        case 8:
            return [f"{the_same(curve(8)[1] / curve(3)[1]) - 1:.0%} more volume than NRC"]
        case 4:
            assert doubling(4) == approx(2) == doubling(3)
            return ["Doubling the BOD doubles the volume"]
        case 15:
            return [f"doubling the BOD needs {doubling(15):.1f} times"]
        case 10:
            return [f"doubling it saves {1 - doubling(10):.0%}"]
        case 16:
            return [f"from 6 ft to 12 ft saves {saved(16, 12, 6)}"]
        case 11:
            return [
                f"20 °C to 12 °C needs {the_same([times(11, 12, 20, each) for each in (NRC, ECK)]):.0f} times"
            ]
        case 17:
            return [f"20 °C to 12 °C, needs only {times(17, 12, 20):.1f} times"]
        case 5:
            return [
                f"R = 2 saves {saved(5, 2, 0)}",
                f"R = {lowest(5)[0]:g} and saves {saved(5, 8, 0)}",
            ]
        case 9:
            assert np.all(np.diff(curve(9)[1]) < 0)
            return [f"R = 1 already saves {saved(9, 1, 0)}", "never turns up"]
        case 18:
            return [
                f"R = 1 beats R = 0 above an efficiency of {crossing(18, 'R = 1', 'R = 0')}",
                *(
                    f"R = {r} beats R = {r - 1} above {crossing(18, f'R = {r}', f'R = {r - 1}')}"
                    for r in (2, 3)
                ),
            ]
        case 6:
            return [
                f"80% to 90% needs {the_same([times(6, 90, 80, each) for each in data(6)]):.1f} times"
            ]
        case 7:
            return [f"at 90% the curve for R = 2 gives {at(7, 90, 'R = 2'):.0f},000 cubic feet"]
        case 12:
            assert at(12, 90, "R = 2") / at(12, 90, "R = 0") < at(7, 90, "R = 2") / at(
                7, 90, "R = 0"
            )
            return [
                "further apart",
                f"At 90%, R = 2 needs only {at(12, 90, 'R = 2'):.0f},000 cubic feet",
            ]
        case 19:
            return [f"80% to 90% needs {times(19, 90, 80, 'R = 0'):.0f} times"]
        case 13 | 20:
            return ["8 ft", f"by {at(number, 8):.2f}"]
        case 21:
            return ["200 mg/l", f"by {at(21, 200):.1f}"]
        case 22:
            return [f"0.75 mgd it is {at(22, 0.75):.2f}", f"for 5 mgd it is {at(22, 5):.1f}"]
        case 23:
            assert always_least(23, NRC, ECK_6)
            return [
                f"At 6 ft it asks for the least volume below an efficiency of {crossing(23, NRC, GG_6)}",
                f"most above {crossing(23, ECK_6, GG_6)}",
            ]
        case 24:
            assert stronger(ECK_6) == stronger(ECK_10) == 1
            return [
                f"NRC asks for {stronger(NRC):.0f} times",
                f"Gotaas for {stronger(GG_6):.1f} times",
            ]
        case 25:
            most = [each for each in range(30, 96) if ranked(25, each)[-1] == NRC]
            assert most == list(range(30, most[-1] + 1))
            return [f"every efficiency up to {most[-1]}%"]
        case 26:
            assert always_least(26, ECK_6, NRC, GG_6)
            assert always_least(26, ECK_10, NRC)
            return [
                "At 6 ft, Eckenfelder",
                f"At 10 ft, it does so only above {crossing(26, ECK_10, GG_10)}",
            ]
        case 27:
            assert always_least(27, ECK_10, NRC)
            assert ranked(27, 70)[0] == GG_10
            low, high = crossings(27, GG_10, ECK_10)
            return ["At 10 ft", f"between {low:.0f}% and {high:.0f}%"]
        case 28:
            assert always_least(28, ECK_6, NRC, GG_6)
            assert always_least(28, ECK_10, NRC, GG_10)
            return [
                f"At 90% and 6 ft, NRC asks for {at(28, 90, NRC) / at(28, 90, ECK_6):.0f} times"
            ]
        case 30:
            pair = at(30, 60, "first stage") + at(30, 60, AFTER_60)
            alone = at(30, 84, "first stage")  # 60% twice over leaves 16%.
            return [
                f"60%, the second needs {second_stage(30):.1f} times",
                f"only {pair / alone:.0%}",
            ]
        case 31:
            ratios, factors = curve(31)
            return [f"R = {ratios[factors.argmax()]:g} and F = {factors.max():.2f}"]
        case 32:
            assert second_stage(32) > second_stage(30)
            return [f"60%, it needs {second_stage(32):.2f} times"]
        case 33:
            return ["R = 1", f"by {at(33, 1):.2f}"]
        case 34:
            assert second_stage(34) > second_stage(32)
            return [f"60%, it needs {second_stage(34):.1f} times"]
        case 35:
            return [f"{lowest(35, f'E = {each}%')[0]:.1f} at {each}%" for each in (50, 80)] + [
                "above 1"
            ]
        case 36:
            (ratio, least), equal = lowest(36, NRC), np.interp(1, *curve(36, NRC))
            return [
                f"{ratio:.2f} times the size of the second by NRC",
                f"{lowest(36, GG)[0]:.2f} times by Galler-Gotaas",
                f"NRC only {equal / least - 1:.1%} more",
            ]


@every_chart
def test_every_number_in_what_to_notice_comes_from_the_data(number):
    # The SI values in brackets have a test of their own.
    unchecked = re.sub(r"Figure \d+| \([^)]*\)", "", CHARTS[number].notice)
    for phrase in phrases(number):
        assert phrase in unchecked
        unchecked = unchecked.replace(phrase, "", 1)
    assert not re.search(r"\d", unchecked)


@every_chart
def test_an_old_unit_has_the_right_si_value_beside_it(number):
    chart = CHARTS[number]
    text = " ".join(
        [chart.question.introduction, chart.notice, chart.source, chart.plot.conditions]
    )
    si = {
        "ft": (0.3048, "m"),
        "mgd": (3785.411784, "m³ a day"),
        "cubic feet": (M3_PER_1000_CU_FT / 1000, "m³"),
    }
    for old, unit, new, new_unit in re.findall(
        r"([\d.,]+) (ft|mgd|cubic feet)(?: \(([\d.,]+) (.*?)\))?", text
    ):
        assert new_unit == si[unit][1]
        assert float(new.replace(",", "")) == approx(
            float(old.replace(",", "")) * si[unit][0], rel=0.02
        )


# The pictures


@cache
def drawn(number):
    figure = draw(CHARTS[number].plot)
    FigureCanvasAgg(figure).draw()
    return figure


def ticks(axis, minor=False):
    """Each tick's place on the axis, and the number that it shows."""
    labels = [
        float(label.get_text().replace(",", "")) for label in axis.get_ticklabels(minor=minor)
    ]
    return axis.get_ticklocs(minor=minor), np.array(labels)


@every_chart
def test_no_label_touches_another_or_the_curves_or_the_edge(number):
    figure = drawn(number)
    (axes,) = figure.axes
    labels = [*axes.texts, *figure.legends]
    for axis in axes.xaxis, axes.yaxis:
        labels += [axis.label, *axis.get_ticklabels(which="both")]
    assert len(labels) >= 10
    boxes = {label: label.get_window_extent().padded(1) for label in labels}
    for one, other in combinations(labels, 2):
        assert not boxes[one].overlaps(boxes[other]), (one, other)
    for label, box in boxes.items():
        assert not box.overlaps(axes.bbox), label
        assert all(figure.bbox.contains(*corner) for corner in box.corners()), label


@every_chart
def test_the_ticks_are_round_and_in_the_right_places(number):
    (axes,) = drawn(number).axes
    si_per_unit = {"cubic feet": M3_PER_1000_CU_FT, "gallons": 3785.411784, "(feet)": 0.3048}
    for axis in axes.xaxis, axes.yaxis:
        places, shown = ticks(axis)
        assert shown == approx(places)
        assert (shown[0], shown[-1]) == approx(tuple(axis.get_view_interval()))
        scales = [shown]
        if factor := next(
            (si_per_unit[old] for old in si_per_unit if old in axis.get_label_text()), None
        ):
            places, shown = ticks(axis, minor=True)
            assert shown == approx(places * factor)
            scales.append(shown)
        for shown in scales:
            assert 2 <= len(shown) <= 9
            units = shown if axis.get_scale() == "log" else np.diff(shown)
            assert all(re.match(r"[125]\.0000", f"{each:e}") for each in units)


@every_chart
def test_every_curve_is_in_view_and_can_be_told_from_the_others(number):
    (axes,) = drawn(number).axes
    lines = [line for line in axes.lines if line.get_linestyle() != "None"]
    assert len({(line.get_color(), line.get_linestyle()) for line in lines}) == len(data(number))
    for line in axes.lines:
        points = axes.transData.transform(line.get_xydata())
        assert axes.bbox.padded(1).count_contains(points) > len(points) / 2


def test_a_users_matplotlib_settings_change_no_picture():
    usual = as_svg(CHARTS[23])
    with matplotlib.rc_context(
        {"font.family": "serif", "axes.labelsize": 30, "savefig.bbox": "tight"}
    ):
        assert as_svg(CHARTS[23]) == usual


def test_no_two_charts_have_the_same_alternative_text():
    assert len({chart.alternative_text for chart in charts()}) == len(CHARTS)


# The page


def test_the_page_has_each_chart_under_its_question(files):
    sections = files["charts.html"].split("<section")[1:]
    groups = [
        [int(each) for each in re.findall(r'id="figure-(\d+)"', section)] for section in sections
    ]
    assert (groups[0], groups[-1]) == ([3, 8, 14], [36])
    assert sorted(number for group in groups for number in group) == sorted(CHARTS)
    assert all("?</h2>" in section for section in sections)


def test_the_page_explains_its_terms_before_the_first_chart(files):
    opening = files["charts.html"].split("<section")[0]
    for words in (
        "bed of stones",
        "Biochemical oxygen demand",
        "million US gallons a day",
        "National Research Council",
    ):
        assert words in opening
