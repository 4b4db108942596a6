"""Test those conclusions of Baker's thesis that a calculation can test.

For each conclusion, prints its thesis pages, the conditions tried, a verdict
(holds, partly or fails) and any counter-example. It gets two verdicts where
his words can be read in two ways, or where it is tested on both his stated
inputs and our inferred ones. Conclusions that we cannot test are listed
apart. The command exits 0 even if a conclusion fails.
"""

import argparse

from harness.cli.common import add_json, print_result, warn_of_changed_evidence

EXAMPLES = """
  baker1967 claims
  baker1967 claims --json"""

add_arguments = add_json


def main(options: argparse.Namespace) -> int:
    from harness.claims import report, thesis

    warn_of_changed_evidence()
    found = thesis.check_claims()
    print_result(options, found, report.as_json, report.as_text)
    return 0
