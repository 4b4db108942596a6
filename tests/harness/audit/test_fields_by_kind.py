"""The audit's test of the card reader and the printer: its cases, and what it catches."""

import ast
import inspect
import re
from itertools import product

import pytest

import golden
from harness.audit import field_cases, fields
from harness.audit.machine_slips import machine_slips
from pyport.machine import ARITHMETICS, computer, printer, reader

READ, PRINTED = (
    list({str(field): field for field in each}.values())
    for each in field_cases.fields_of_programs()
)


def test_the_recorded_decks_hold_every_case():
    """After a change of cases or FORMATs, see "Fields" in docs/audit.md."""
    decks = golden.ROOT.glob("recordings/fields/*.cards")
    assert {it.stem: it.read_text() for it in decks} == dict(field_cases.decks_for_ibm())


@pytest.mark.parametrize("field", READ, ids=str)
def test_each_combination_of_sign_point_and_blanks_is_read(field):
    def kind(text):
        sign = re.search("[+-]?", text.strip())[0]
        return sign, "." in text, text[0] == " ", " " in text.strip(), text[-1] == " "

    kinds = {kind(it) for it in field_cases.texts_to_read(field.width) if re.search(r"\d", it)}
    wanted = set(product(("", "+", "-"), *[(False, True)] * 4))
    # A sign, a point, a digit and three blanks need six columns.
    assert kinds == {it for it in wanted if sum(map(bool, it)) < field.width}


@pytest.mark.parametrize("field", PRINTED, ids=str)
def test_each_length_of_number_is_printed_with_both_signs(field):
    numbers = field_cases.numbers_to_print(field.width, field.decimals, 24)
    lengths = {(it < 0, len(str(abs(int(it))))) for it in numbers}
    assert lengths >= set(product((False, True), range(1, field.width + 3)))


def test_without_the_fortran_only_ibms_side_is_claimed(without_fortran):
    failures = []
    assert (list(fields.check_fields(failures)), failures) == (["7040"], [])


def test_a_card_that_ends_early_is_reported_with_both_readings(monkeypatch, without_fortran):
    unpadded = inspect.getsource(reader).replace(".ljust(field.width)", "")
    _use(unpadded, monkeypatch)
    failures = []
    fields.check_fields(failures)
    assert re.fullmatch(
        r"7040: I5 at column 25 reads ' +(\d+)' as \1, but IBM's compiler gives (?:\1)0+\. "
        "The card ends before the field does",
        next(it for it in failures if "I5" in it),
    )


def test_a_field_without_a_recording_is_not_passed_over(monkeypatch, without_fortran):
    monkeypatch.setattr(fields, "fields_of_programs", lambda: ([], computer.Format("F9.2").fields))
    with pytest.raises(golden.DamagedError, match=r"no recording print-F9\.2"):
        fields.check_fields([])


def _use(source, monkeypatch):
    """Give the machine the functions of an altered reader or printer."""
    defined = {}
    exec(source, defined)
    for name in ("read_field", "whole_number", "period_field", "gfortran_field"):
        if name in defined:
            monkeypatch.setattr(computer, name, defined[name])


# Each slip that passes the audit, by a piece of its altered line, and why it changes no listing.
HARMLESS = {
    "maxsize=16385": "the size of a cache changes no result",
    "if size <= 0.0": "a zero has returned already",
    "copysign(1.0, value) <= 0": "copysign gives 1 or -1",
    "copysign(1.0, value) < 1": "copysign gives 1 or -1",
    "copysign(2.0, value) < 0": "only the sign counts",
    "if value >= 0": "the value is infinite",
    "if value > 1": "the value is infinite",
    "abs(value) <= 1": "from 1 to 2, the text has no '0.' to replace",
    "abs(value) < 2": "from 1 to 2, the text has no '0.' to replace",
    "'.') if False": "every field has room for '-0.', as the next test shows",
}


def test_no_field_is_so_narrow_that_gfortran_drops_a_leading_zero():
    assert all(it.width >= len("-0.") + (it.decimals or 0) for it in PRINTED)


@pytest.mark.fortran
def test_every_slip_in_the_reader_or_the_printer_is_caught_or_harmless(monkeypatch):
    checks = {
        "reader": (reader, READ, fields._readings),
        "printer": (printer, PRINTED, fields._printings),
    }
    slips = [(checks[name], slip.plant()) for name, slip in machine_slips() if name in checks]
    passed = []
    for (module, its_fields, compare), source in slips:
        with monkeypatch.context() as patch:
            try:
                _use(source, patch)
                results = (compare(*each) for each in product(its_fields, ARITHMETICS))
                is_caught = any(ours != theirs for each in results for _, ours, theirs in each)
            except Exception:
                is_caught = True
        if not is_caught:
            sound = ast.unparse(ast.parse(inspect.getsource(module))).splitlines()
            (line,) = set(source.splitlines()) - set(sound)
            passed.append(next((piece for piece in HARMLESS if piece in line), line))
    assert (len(slips), sorted(passed)) == (100, sorted(HARMLESS))
