"""List our repairs to Baker's code, his programs' bugs, and his misprints.

For a repair that changes the arithmetic, it also runs the code as scanned, and
counts the cells of his Tables I-III that are still reproduced exactly.
"""

import argparse

from harness.cli.common import add_json, print_result, warn_of_changed_evidence
from harness.errata import as_text, errata

EXAMPLES = """
  baker1967 errata
  baker1967 errata --json"""

add_arguments = add_json


def main(options: argparse.Namespace) -> int:
    warn_of_changed_evidence()
    print_result(options, errata(), dict, as_text)
    return 0
