import runpy
from pathlib import Path

_VERIFICATION = Path(__file__).parents[1] / "harness/verification/conftest.py"
remembered_listings = runpy.run_path(str(_VERIFICATION))["remembered_listings"]
