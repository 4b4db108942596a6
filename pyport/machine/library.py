"""EXP and ALOG, by the methods of IBM's FORTRAN IV library for the 7094.

The methods and their constants are IBM's; this code is ours. The routines worked in
fixed point, so each number here is a whole number of some small unit, which the
comment beside it names. The constants are in octal, as IBM gave them. Where a step
says "leftover", the routine divided without clearing a register first. Those stray
bits change the last bit of one or two results in a hundred, so they are kept.

Each function returns its result before the last step, which rounds it to a word.
"""

import math

_REGISTER = 35  # The bits of a register, less its sign.
_FRACTION = 27  # The bits of a word's fraction.
_LOW_HALF = 2**_REGISTER - 1  # A product fills two registers, and this masks the second.
_SCALE = float(2**_FRACTION)


def split(value: float) -> tuple[int, int]:
    """A word as ``fraction * 2**power``, where the fraction is a signed 27-bit integer."""
    fraction, exponent = math.frexp(value)
    return int(fraction * _SCALE), exponent - _FRACTION


def drop_bits(number: int, bits: int) -> int:
    """``number`` without its last ``bits`` bits. The sign is kept apart, so this goes toward 0."""
    return number >> bits if number >= 0 else -(-number >> bits)


def word_value(bits: int) -> float:
    """The value of 36 bits: a sign, an exponent in excess 128, and a fraction."""
    sign_and_exponent, fraction = divmod(bits, 2**_FRACTION)
    negative, exponent = divmod(sign_and_exponent, 256)
    size = math.ldexp(fraction, exponent - 128 - _FRACTION)
    return -size if negative else size


_EXP_OVERFLOWS_ABOVE = word_value(0o207540074636)  # 88.03
_EXP_VANISHES_FROM = word_value(0o607545523742)  # -89.42
_HALF_LOG2_E = 0o270524354513  # In units of 2**-35.
_EXP_A = 0o237214030721  # 9.9546, in units of 2**-31.
_EXP_B = 0o010676467775  # .034657, in units of 2**-35.
_EXP_C = 0o046477071524  # 617.97, in units of 2**-23.
_EXP_D = 0o127325604305  # 87.417, in units of 2**-27.
_EXP_LEFTOVER = 0o201400000000 >> 7  # What remains of the word for 1.0.


def exp(x: float) -> float:
    """e to the power of the word ``x``. Infinity stands for a result that no word can hold.

    e**x is 2**(n + f), for a whole number n and a fraction f. The n goes straight into
    the result's exponent, and 2**f is 1 + 2f / (A - f + B f**2 - C / (f**2 + D)).
    """
    if x == 0:
        return 1.0
    if x > _EXP_OVERFLOWS_ABOVE:
        return math.inf
    if x <= _EXP_VANISHES_FROM:
        return 0.0
    sign = 1 if x > 0 else -1

    # 1. Change the base from e to 2, and split the power into n and f.
    fraction, power = split(abs(x))
    log2_of_result = fraction * 2 * _HALF_LOG2_E >> -power  # In units of 2**-35.
    n = log2_of_result >> _REGISTER
    f = (log2_of_result & _LOW_HALF) >> 4  # In units of 2**-31.

    # 2. Square f. The low half of the product is a leftover in the next division.
    square, leftover = f * f >> _REGISTER, f * f & _LOW_HALF  # In units of 2**-27.

    # 3. The denominator, in units of 2**-31.
    quotient = ((_EXP_C << _REGISTER) + leftover) // (square + _EXP_D)
    denominator = (square * _EXP_B >> 31) - quotient + _EXP_A - sign * f

    # 4. 2f over the denominator, in units of 2**-27. Add the 1, and put n in the exponent.
    excess = ((f << 28) + _EXP_LEFTOVER) // denominator
    return math.ldexp(_SCALE + sign * excess, sign * n - _FRACTION)


_NEAR_ONE = 2**-7
_THIRD = word_value(0o177525252525)
_MINUS_HALF = word_value(0o600400003000)  # -.500011, which makes up for the series' next term.
_ROOT_HALF = 0o132404746320  # In units of 2**-34.
_LOG_A = 0o160416433162  # 1.7583, in units of 2**-33.
_LOG_B = 0o047602722370  # .15530, in units of 2**-35.
_LOG_C = 0o031150254334  # 1.5752, in units of 2**-31.
_LOG_D = 0o131343172721  # 1.3976, in units of 2**-33.
_LN_2 = 0o261344137677  # In units of 2**-35.


def alog(x: float) -> float:
    """The natural logarithm of a positive word. ``x`` must be a ``Word``, for its operators.

    Near 1 it is three terms of the series. Elsewhere x is m * 2**e with m from 1/2 to 1,
    and z is (m - √½) / (m + √½). Then log2(x) is e - 1/2 + z (A + B z**2 + C / (D - z**2)).
    """
    if 1 - _NEAR_ONE <= x <= 1 + _NEAR_ONE:
        t = x - 1.0
        return ((t * _THIRD + _MINUS_HALF) * t + 1.0) * t

    # 1. Take the word apart.
    m, power = split(x)
    e_less_half = (2 * (power + _FRACTION) - 1) << 18  # In units of 2**-19.

    # 2. z, in units of 2**-34. It is worked without its sign, and e is a leftover.
    difference, total = (m << 7) - _ROOT_HALF, (m << 7) + _ROOT_HALF
    sign = 1 if difference >= 0 else -1
    z = ((abs(difference) << 34) + (abs(e_less_half) >> 2)) // total

    # 3. Square z, in units of 2**-33. The low half is a leftover in the next division.
    square, leftover = z * z >> _REGISTER, z * z & _LOW_HALF

    # 4. The bracket, in units of 2**-33.
    quotient = ((_LOG_C << _REGISTER) + leftover) // (_LOG_D - square)
    bracket = (square * _LOG_B >> _REGISTER) + quotient + _LOG_A

    # 5. log2(x) in two registers: a high part in units of 2**-19, and the next 35 bits.
    product = z * bracket >> 13
    high = e_less_half + sign * (product >> _REGISTER)
    low = sign * (product & _LOW_HALF)

    # 6. Multiply each part by ln 2, and add them in units of 2**-45.
    upper = drop_bits(high * _LN_2, _REGISTER)
    lower = high * _LN_2 - (upper << _REGISTER) + drop_bits(low * _LN_2, _REGISTER)
    return math.ldexp((upper << 26) + drop_bits(lower, 9), -45)
