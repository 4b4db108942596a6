"""The calculator: size a filter, rate one, design for a spreadsheet's rows, or fit a constant.

>>> from harness.design import design, rate
>>> done = design("nrc", flow="1 mgd", bod=140, effluent=30, depth="6 ft")
>>> round(done.total_volume_ft3)
49401
>>> round(rate("nrc", flow="1 mgd", bod=140, volume="49401 cu ft").effluent_bod_mg_l, 2)
30.0

Each function does the work of the command of its name. Its keywords are named like the flags,
and its result's attributes like the JSON's keys. Bad input raises ``harness.InputError``.
The names exported here are public; the modules are not.
"""

from typing import TYPE_CHECKING

from harness.lazy import lazy_names

if TYPE_CHECKING:
    from harness.design.batching.batch import Batch, batch
    from harness.design.fitting.fit import fit
    from harness.design.fitting.results import Fit
    from harness.design.one_plant.design import design
    from harness.design.one_plant.rate import rate
    from harness.design.reports.results import Design, Designs, Rating, Ratings, Stage

__all__ = [
    "Batch",
    "Design",
    "Designs",
    "Fit",
    "Rating",
    "Ratings",
    "Stage",
    "batch",
    "design",
    "fit",
    "rate",
]

# A name is imported when it is first used, so that only ``fit`` waits for SciPy.
_HOMES = {
    **dict.fromkeys(("Design", "Designs", "Rating", "Ratings", "Stage"), "design.reports.results"),
    **dict.fromkeys(("Batch", "batch"), "design.batching.batch"),
    "Fit": "design.fitting.results",
    "design": "design.one_plant.design",
    "fit": "design.fitting.fit",
    "rate": "design.one_plant.rate",
}

if not TYPE_CHECKING:
    __getattr__, __dir__ = lazy_names(globals(), _HOMES)
