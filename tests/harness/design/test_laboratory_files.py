"""More of what laboratories and classes put in a sheet: symbols, footnotes and stray rows."""

import datetime
import math
import re

import pytest
from pytest import approx

from harness import InputError
from harness.design import fit

PLAIN_FILTER, RECIRCULATED = 49_401, 29_887  # 1 mgd from 140 to 30 mg/l, by NRC; R = 0 and 1.
PLANTS = "Plant,Flow (mgd),BOD,Effluent,Recirculation\n"

RUNS = [(20, 6, 200, 60), (30, 6, 180, 70), (45, 6, 190, 88), (60, 6, 210, 105)]
MEANS, GREATEST = "38.75,6,195,80.75", "60,6,210,105"
NAMES = "Hydraulic load (mgad),Depth (ft),Influent BOD,Effluent BOD"


def schulzes_k(runs):
    points = [(depth / load ** (2 / 3), math.log10(bod / left)) for load, depth, bod, left in runs]
    return sum(x * y for x, y in points) / sum(x * x for x, _ in points)


def log(header, row):
    """The runs under ``header``, each written by the pattern ``row``."""
    lines = [
        row.format(n=n, q=q, d=d, bod=bod, left=left, share=left / bod, run=f"{q},{d},{bod},{left}")
        for n, (q, d, bod, left) in enumerate(RUNS, start=1)
    ]
    return "\n".join([header, *lines, ""])


DATED, NUMBERED = log(f"Date,{NAMES}", "3/{n}/24,{run}"), log(f"Run,{NAMES}", "S{n},{run}")


@pytest.mark.parametrize(
    ("text", "volume"),
    [
        ("Q (mgd),S0 (mg/L),Se (mg/L),R,T (C),D (ft)\n1,140,30,1,20,6", RECIRCULATED),
        ("Q (mgd),Li,E (%)\n1,140,85", 117_990),
        ("Flow,BOD in,BOD out,Diameter\nQ (mgd),S0,Se,D (ft)\n1,140,30,80", PLAIN_FILTER),
        ("Flow (mgd),BOD,Effluent,Se (mg/L),Si (mg/L)\n1,140,30,0.01,12", PLAIN_FILTER),
        ("Flow (mgd)²,BOD (mg/L)¹,Effluent³,Recirculation²\n1,140,30,1", RECIRCULATED),
        ("Flow (ft³/d),BOD,Effluent\n133680.556,140,30", PLAIN_FILTER),
        ("Flow..MGD.,BOD.in..mg.L.,BOD.out..mg.L.\n1,140,30", PLAIN_FILTER),
        ("Flow (mgd),Primary Eff. BOD (mg/L as O2),Sec. Eff. BOD\n1,140,30", PLAIN_FILTER),
        ("Flow (mgd),Raw BOD,Settled BOD,Settled effluent BOD\n1,200,140,30", PLAIN_FILTER),
        ("Flow (mgd),BOD,Primary removal (%),Filter influent BOD,Effluent\n1,200,30,140,30", PLAIN_FILTER),
        ("Flow (mgd),Primary removal (%),Primary effluent BOD,Effluent\n1,30,140,30", PLAIN_FILTER),
        ("Flow (mgd),Primary removal (%),Settled BOD load (lb/d),Effluent\n1,30,1167.6,30", PLAIN_FILTER),
        ("Flow (mgd),Primary removal (%),Raw BOD,Effluent\n1,30,200,30", PLAIN_FILTER),
        ("Flow (mgd),BOD,Overall removal (%)\n1,140,85", 117_990),
        ("Flow (mgd),BOD,Effluent,Recirculation,Stages\n1,140,15,1,Two-stage", 35_272),
        ("Flow (mgd),BOD,Effluent,Recirculation,Stages\n1,140,30,1,single", RECIRCULATED),
    ],
)  # fmt: skip
def test_columns_of_a_batch(text, volume, designed):
    assert designed(text)[0] == [volume]


def test_a_symbol_beside_words_is_used_only_as_its_warning_advises(designed):
    text = "Flow (mgd),BOD,Effluent,R\n1,140,30,1"
    volumes, said = designed(text)
    assert volumes == [PLAIN_FILTER]
    assert designed(text, column=re.findall('--column "(.*?)"', said))[0] == [RECIRCULATED]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Flow (mgd),Soluble BOD,Effluent,Si (mg/L)\n1,140,30,40", "do not understand 'Soluble'"),
        ("Flow (mgd),Raw BOD,Primary removal (%),Total removal (%)\n1,200,30,85", "may include the primary"),
        ("Flow (mgd),Strength,Goal\n1,140,30", r"in row 1 we understand only 'Flow \(mgd\)'"),
    ],
)  # fmt: skip
def test_a_batch_that_is_refused(text, words, designed):
    with pytest.raises(InputError, match=words):
        designed(text)


@pytest.mark.parametrize(
    ("rows", "volumes", "words"),
    [
        ("A,1,140,30,-\nB,1,140,30,None\nC,1,140,30,n/a", [PLAIN_FILTER] * 3, "'-' under 'Recirculation' is read as a blank"),
        ("A,1,140,30,#REF!\nB,1,140,30,TBD", [None, None], "'TBD' is not a number"),
        ("A,1,140,≤30,0", [None], "'≤30' is only a bound"),
        ('A,"1,000",140,"30,5",0', [None], "or give --decimal"),
        ("A,1 MG,140,30,0", [None], "write MG/d"),
        ("(1),(2),(3),(4),(5)\nA,1,140,30,0", [None, PLAIN_FILTER], "it numbers the columns"),
        ("1,2,3,4,5\nA,1,140,30,0", [None, PLAIN_FILTER], "it numbers the columns"),
        ("A,1,140,30,0\nChecked by,J. Smith\nOn,3/1/2024", [PLAIN_FILTER, None, None], "left out 2 rows"),
    ],
)  # fmt: skip
def test_rows_of_a_batch(rows, volumes, words, designed):
    found, said = designed(PLANTS + rows)
    assert found == volumes
    assert words in said


def test_what_may_have_been_misread_is_pointed_out(designed):
    rows = PLANTS + "A,1,140,30,0\nB,3,160,20,0\n"
    assert "row 4 (its figures are the sums" in designed(rows + "District,4,150,25,0")[1]
    assert "check these" not in designed(rows + "C,4,170,25,0")[1]
    assert "says 'in thousands'" in designed("Flows in thousands\n" + rows)[1]


@pytest.mark.parametrize(
    "text",
    [
        log("q (mgad),D (ft),So (mg/L),Se (mg/L)", "{run}"),
        log("Load (mgad),Depth (ft),BOD remaining (%)", "{q},{d},{share:.6%}"),
        log("Load (mgad),Depth (ft),Se/So", "{q},{d},{share}"),
        log("Load (mgad),Depth (ft),BOD applied,BOD remaining (mg/L)", "{run}"),
        log("Influent BOD,Load (mgad),Depth (ft),Primary effluent BOD,Effluent BOD", "300,{run}"),
        log(f"{NAMES},Flag", "{run},") + "30,6,190,2,<",
        DATED + "Design,30,6,200,30",
        DATED + f"Média,{MEANS}\nQ1 2024,{MEANS}",
        DATED + f",{MEANS}\n,{GREATEST}",
        log(f"Site,Date,{NAMES}", "TF1,{n} March,{run}") + f"TF1,Week 1 mean,{MEANS}",
        NUMBERED + f"x̄,{MEANS}\nWorst,{GREATEST}",
        NUMBERED + f"Wk Max,{GREATEST}",
    ],
)
def test_fit_takes_the_measurements_and_nothing_else(text, saved):
    found = fit(saved(text)).k
    assert (found.value, found.count) == (approx(schulzes_k(RUNS)), len(RUNS))


def test_a_word_among_a_workbooks_dates(saved, xlsx):
    rows = [[datetime.date(2024, 3, day), *run] for day, run in enumerate(RUNS, start=1)]
    book = saved(xlsx([["Date", *NAMES.split(",")], ["Permit", 30, 6, 200, 30], *rows]))
    assert "'Permit' stands where the others have a date" in fit(book).read[-1]
    assert fit(book, all_rows=True).k.count == 5


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (NUMBERED + "Blank,30,6,0.2,0.1", "'Blank' is labelled unlike the others"),
        (log(NAMES, "{run}") + MEANS, "its figures are the sums or means"),
        (log(f"Site,Run,{NAMES}", "A,{n},{run}") + "A,Week 1 mean,25,6,190,65", "named like a summary"),
        (DATED + ",60,6,200,98", ""),  # A second sample of the last day.
        (DATED + "3/4 dup,60,6,210,105", ""),
        (log(f"Unit,{NAMES}", "Decanter {n},{run}") + "Tower 1,30,6,190,70", ""),
    ],
)  # fmt: skip
def test_a_row_with_one_sign_or_none_is_still_fitted(text, words, saved):
    found = fit(saved(text))
    doubts = "".join(each for each in found.warnings if each.startswith("check these"))
    assert found.k.count == len(RUNS) + 1
    assert words in doubts
    assert bool(doubts) == bool(words)
