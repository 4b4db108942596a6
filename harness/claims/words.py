"""Define Baker's vague words, such as "about", as numbers that hold for all of his claims."""

from harness.verification.cells import CHART_POINTS

ABOUT = 0.10
NEARLY = 0.05
COMPUTED = 0.01
NEGLIGIBLE = 0.10
MUCH = 1.25
SIMILAR = 2
VERY = 10
FROM_A_CHART = float(CHART_POINTS) / 100

MEANINGS = {
    "about, approximate": f"within {ABOUT:.0%}",
    "almost, nearly, close": f"within {NEARLY:.0%}",
    "negligible, very little": f"under {NEGLIGIBLE:.0%}",
    "much, great, considerable": f"by a factor of {MUCH} or more",
    "fairly close": f"within a factor of {MUCH}",
    "very small, very wide": f"by a factor of {VERY} or more",
    "similar": f"within a factor of {SIMILAR}",
    "most": "more than half",
    "a volume that he computed": f"within {COMPUTED:.0%}",
    "an efficiency from a chart": f"within {CHART_POINTS} percentage points",
}
