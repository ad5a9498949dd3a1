"""Turn what users write into exact numbers.

Text never reaches `mpq` unchecked: it aborts the process on "1e999999999" and misreads "1 2/3".
"""

import math
import numbers
import re
from decimal import Decimal
from typing import cast

from gmpy2 import mpq, mpz

from exactloc.errors import InputError, LimitError, quoted
from exactloc.exact.surd import Algebraic, Number, Surd, sqrt
from exactloc.exact.symbolic import from_expression, is_expression

MAX_DIGITS = 1_000
"""The most digits in the numerator or the denominator of a number in a problem."""

MAX_ANSWER_DIGITS = 1_000_000
"""The same for a number in an answer, where sums and products have made them longer."""

MAX_DEGREE = 16
"""Of the polynomial in a number that is written as root(...)."""

_MAX_DEGREE_OF_CORNERS = 4
_MAX_DIGITS_AT_HIGHER_DEGREES = 2_000
"""No answer needs those degrees, and with long coefficients their roots take minutes to part."""

_ROOT_OF = re.compile(r"root\(\s*([0-9]{1,3})\s*;([^()]*)\)")
_SHORT = re.compile(r"(-?[0-9]{1,20})\.([0-9]{1,20})")
_FRACTION = re.compile(r"([+-]?[0-9]+)\s*/\s*([0-9]+)")
_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]+))?")
_ROOT = re.compile(r"(.*?)([+-]?)sqrt\(([^()]*)\)")


def rational(value: object, max_digits: int = MAX_DIGITS) -> mpq:
    """The exact value of an int, Fraction, Decimal, float, numpy or sympy number, or text.

    Text is the decimal or the fraction that it spells. A float is its binary value.

    >>> print(rational("0.1"), rational("-2/6"), rational(0.25))
    1/10 -1/3 1/4
    """
    if isinstance(value, str) and (match := _SHORT.fullmatch(value)):  # the common case, quickly
        return mpq(int(match[1] + match[2]), 10 ** len(match[2]))
    exact = _convert(value, max_digits)
    for part in (exact.numerator, exact.denominator):
        if part.bit_length() > 3 * max_digits and abs(part) >= 10**max_digits:
            raise _too_long(value, max_digits)
    return exact


def whole(value: object) -> int:
    """The value as an int. It may be written in any way that `rational` reads."""
    exact = rational(value)
    if exact.denominator != 1:
        raise InputError(f"{quoted(value)} is not a whole number")
    return int(exact)


def number(value: object) -> Number:
    """An exact number: a rational in any form, a Surd, or a surd from sympy or as text.

    >>> number("1/2-sqrt(45/4)") < number("-2.85")
    True
    """
    if isinstance(value, mpq | Surd):
        return value
    if isinstance(value, Algebraic):
        return cast(Number, value)
    if is_expression(value):
        return from_expression(value)
    if isinstance(value, str) and (match := _ROOT_OF.fullmatch(value.strip())):
        return _root_of(value, int(match[1]), match[2].split(","))
    if isinstance(value, str) and (match := _ROOT.fullmatch(value.strip())):
        head, plus_or_minus, radicand = match.groups()
        if head and not plus_or_minus:
            raise InputError(f"{quoted(value)} is not a number; write a surd as 1/2+sqrt(3)")
        square = rational(radicand, MAX_ANSWER_DIGITS)
        if square < 0:
            raise InputError(f"{quoted(value)} is not a real number")
        root = -sqrt(square) if plus_or_minus == "-" else sqrt(square)
        return rational(head or 0, MAX_ANSWER_DIGITS) + root
    return rational(value, MAX_ANSWER_DIGITS)


def _root_of(text: str, index: int, coefficients: list[str]) -> Number:
    from exactloc.exact.algebraic import plain, real_roots  # FLINT is slow to import

    if len(coefficients) > MAX_DEGREE + 1:
        raise LimitError(f"{quoted(text)} is past the limit of degree {MAX_DEGREE}")
    is_of_a_corner = len(coefficients) <= _MAX_DEGREE_OF_CORNERS + 1
    digits = MAX_ANSWER_DIGITS if is_of_a_corner else _MAX_DIGITS_AT_HIGHER_DEGREES
    roots = real_roots(rational(c, digits) for c in reversed(coefficients))
    if index >= len(roots):
        raise InputError(
            f"{quoted(text)} is not a number: its polynomial has {len(roots)} real roots"
        )
    return plain(roots[index])


def _convert(value: object, max_digits: int) -> mpq:
    if isinstance(value, mpq):
        return value
    if isinstance(value, str | Decimal):
        return _parse(str(value).strip(), max_digits)
    if isinstance(value, int) and not isinstance(value, bool):
        return mpq(value)
    if is_expression(value):
        return _convert(from_expression(value), max_digits)
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return mpq(int(value.numerator), int(value.denominator))
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        if not math.isfinite(value):
            raise InputError(f"{value} is not a finite number")
        ratio = getattr(value, "as_integer_ratio", float(value).as_integer_ratio)()
        return mpq(*ratio)
    if isinstance(value, Surd | Algebraic):
        raise InputError(f"{quoted(value)} is not rational")
    raise InputError(f"{quoted(value)} is not a number")


def _parse(text: str, max_digits: int) -> mpq:
    if len(text) > 4 * max_digits:
        raise _too_long(text, max_digits)
    if match := _FRACTION.fullmatch(text):
        if mpz(match[2]) == 0:
            raise InputError(f"{quoted(text)} divides by zero")
        return mpq(mpz(match[1].lstrip("+")), mpz(match[2]))
    if match := _DECIMAL.fullmatch(text):
        minus, integer, decimals, exponent = match.groups(default="")
        power = mpz(exponent.lstrip("+") or "0")
        if abs(power) >= 4 * max_digits:
            raise _too_long(text, max_digits)
        size = mpq(mpz(integer + decimals)) * mpq(10) ** (int(power) - len(decimals))
        return -size if minus == "-" else size
    finite = " finite" if text.lower().lstrip("+-") in ("nan", "inf", "infinity") else ""
    raise InputError(f"{quoted(text)} is not a{finite} number")


def _too_long(value: object, max_digits: int) -> LimitError:
    return LimitError(
        f"{quoted(value)} is past the limit of {max_digits:,} digits in a numerator or denominator"
    )
