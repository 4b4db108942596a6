import math
import operator
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from harness.verification.operations import check_operations
from pyport.machine.format import Field
from pyport.machine.printer import period_field
from pyport.machine.real import Trouble, trouble_listener
from pyport.machine.word import LARGEST, UNSET, Word

OPERATIONS = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
}

fractions = st.integers(2**26, 2**27 - 1) | st.sampled_from([2**26, 2**26 + 1, 2**27 - 1])
words = st.builds(
    lambda sign, fraction, power: Word(math.ldexp(sign * fraction, power)),
    st.sampled_from([1, -1]),
    fractions,
    st.integers(-80, 30),
)


def unit_in_last_place(exact):
    power = exact.numerator.bit_length() - exact.denominator.bit_length()
    return Fraction(2) ** (power - 27 + (abs(exact) >= Fraction(2) ** power))


def as_the_adder_sees(value, other):
    """The smaller operand keeps 54 places below the top of the larger."""
    unit = unit_in_last_place(Fraction(max(abs(value), abs(other)))) / 2**27
    return math.trunc(Fraction(value) / unit) * unit


@pytest.mark.parametrize("name", OPERATIONS)
@settings(max_examples=400)
@given(words, words)
def test_an_operation_is_the_exact_result_chopped(name, a, b):
    operands = Fraction(a), Fraction(b)
    if name in ("add", "sub"):
        operands = as_the_adder_sees(a, b), as_the_adder_sees(b, a)
    exact = OPERATIONS[name](*operands)
    unit = unit_in_last_place(exact)
    assert Fraction(OPERATIONS[name](a, b)) == math.trunc(exact / unit) * unit


def test_a_product_that_python_would_round_up_to_the_next_word_is_chopped():
    a = 2**27 - 5
    b = -pow(a, -1, 2**27) % 2**27  # So that a * b ends in 27 ones.
    assert (a * b).bit_length() == 54
    assert float(a * b) % 2**27 == 0
    assert Word(a) * Word(b) == a * b - (2**27 - 1)


def test_the_adder_is_54_bits_wide():
    assert Word(1) - 2.0**-53 == 1 - 2.0**-27
    assert Word(1) - 2.0**-54 == 1


def test_a_constant_zero_keeps_its_sign_whatever_came_before():
    assert [(Word(2) * zero).octal[0] for zero in (0.0, -0.0, 0.0)] == ["0", "4", "0"]


def test_an_eighth_power_keeps_the_sign_of_zero_and_a_square_does_not():
    assert [(Word(-0.0) ** power).octal[0] for power in (2, 8)] == ["0", "4"]


def test_storage_that_was_never_set_does_not_print_as_zero_does():
    printed = [period_field(it, Field(0, 8, 4)) for it in (UNSET, Word(-0.0), Word(0.0))]
    assert (UNSET.octal, printed) == ("500000000000", [" -0.0000", " -0.    ", "  0.    "])


@given(st.decimals("0.0001", "9999999", places=4))
def test_a_constant_is_rounded_to_nearest(number):
    exact = Fraction(number)
    assert abs(Fraction(Word.nearest(float(number))) - exact) <= unit_in_last_place(exact) / 2


@given(words)
def test_octal_goes_there_and_back(word):
    assert Word.from_octal(word.octal) == word


def test_every_recorded_result_to_the_last_bit():
    failures = []
    assert (check_operations(failures), failures) == (1400 + 8000 + 520 + 354 + 8000, [])


@given(words)
def test_alog_is_near_the_logarithm(word):
    assert Word(abs(word)).alog().real == pytest.approx(math.log(abs(word)), rel=2e-7, abs=1e-12)


@given(st.floats(-80, 80))
def test_exp_is_within_about_a_unit(argument):
    exact = Fraction(math.exp(Word.nearest(argument)))
    assert abs(Fraction(Word.nearest(argument).exp()) - exact) < 1.1 * unit_in_last_place(exact)


def test_exp_at_the_ends():
    assert [Word(it).exp() for it in (0, -LARGEST, LARGEST)] == [1, 0, LARGEST]


def test_a_huge_value_prints_as_its_fraction():
    assert period_field(Word.nearest(1e10), Field(0, 12, 3)) == "78125000.000"
    assert period_field(Word(2**27 - 1), Field(0, 14, 3)) == " 134217727.000"


@pytest.mark.parametrize(
    ("operation", "result", "trouble"),
    [
        (lambda: Word(3) / 0.0, 0, Trouble.DIVISION_BY_ZERO),
        (lambda: Word(2.0**100) * 2.0**100, LARGEST, Trouble.OVERFLOW),
        (lambda: Word(2.0**120) ** 1.19, LARGEST, Trouble.OVERFLOW),
        (lambda: Word(-4).sqrt(), 2, Trouble.NEGATIVE_ROOT),
        (lambda: Word(-1) ** 0.5, 1, Trouble.NEGATIVE_BASE),
    ],
)
def test_trouble_gives_the_periods_answer_and_is_heard(operation, result, trouble):
    heard = []
    token = trouble_listener.set(heard.append)
    assert operation() == result
    trouble_listener.reset(token)
    assert heard == [trouble]
    assert f"{LARGEST:.7e}" == "1.7014118e+38"
