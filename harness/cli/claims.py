"""Test the conclusions of Baker's thesis that a calculation can test.

Each has its pages, the conditions tried, a verdict (holds, partly or fails)
and a counter-example where there is one. Two readings of his words get two
verdicts, and so do his stated inputs and our inferred ones. What we cannot
test is listed apart. A claim that fails is a finding, so it exits 0.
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
