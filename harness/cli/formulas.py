"""List the formulas, each with its source, its units and its valid range."""

import argparse
from typing import Any

from harness.cli.common import add_json, print_json
from harness.design.solving.methods import CORRECTIONS, METHODS, Method
from harness.layout import paragraph

EXAMPLES = """
  baker1967 formulas
  baker1967 formulas --json"""

add_arguments = add_json


def describe(method: Method) -> dict[str, Any]:
    constants = (
        f"{name} (yours)"
        if it is None
        else f"{name} (optional)"
        if it != it
        else f"{name} = {it:g}"
        for name, it in method.constants.items()
    )
    return {
        "title": method.title,
        "source": method.source,
        "equation": method.equation,
        "units": method.units,
        "constants": ", ".join(constants),
        "valid": method.valid,
        "recirculation": method.recirculated_flow,
        "reading": method.reading,
        "stages": method.stages,
        "commands": ["design", "rate"] if method.sizes else ["rate"],
    }


def main(options: argparse.Namespace) -> int:
    described = {name: describe(method) for name, method in METHODS.items()}
    if options.json:
        formulas = [{"name": name, **entry} for name, entry in described.items()]
        print_json({"formulas": formulas, "corrections": CORRECTIONS})
        return 0
    for name, entry in described.items():
        print(f"{name}: {entry.pop('title')} ({' and '.join(entry.pop('commands'))})")
        for label, text in entry.items():
            if text:
                print(paragraph(str(text), f"  {label + ':':<15}"))
        print()
    print("In the library, pyport.formulas:")
    for name, text in CORRECTIONS.items():
        print(paragraph(f"{name}: {text}", "  ", "    "))
    return 0
