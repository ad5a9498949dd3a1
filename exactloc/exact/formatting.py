"""Format strings for exact numbers. They mean what they do for a Fraction in Python 3.13.

Digits are rounded from the exact value, so neither a double nor the `decimal` context has a say.

>>> formatted(mpq(107, 40), ".2f"), formatted(mpq(1000, 3), "+,"), formatted(mpq(-1, 8), "08.1%")
('2.68', '+1,000/3', '-0012.5%')
"""

import re
from typing import NamedTuple

from gmpy2 import mpq, mpz

from exactloc.exact.display import magnitude, nearest_whole
from exactloc.exact.surd import Number, sign

_SPEC = re.compile(
    r"(?:(.)?([<>=^]))?([-+ ]?)(z?)(#?)(0(?=[0-9]))?([0-9]*)([,_]?)(?:\.([0-9]+))?([a-zA-Z%]?)",
    re.DOTALL,
)
_DECIMAL_STYLES = ("e", "E", "f", "F", "g", "G", "%")


class _Spec(NamedTuple):
    """The parts of a format string. One that is absent is empty."""

    fill: str
    align: str
    plus: str
    no_negative_zero: str
    alternate: str
    zeros: str
    width: str
    separator: str
    precision: str
    style: str


def formatted(value: Number, text: str) -> str:
    if not (match := _SPEC.fullmatch(text)):
        raise ValueError(f"{text!r} is not a format for a number")
    spec = _Spec(*match.groups(default=""))
    if spec.precision or spec.style in _DECIMAL_STYLES:
        return _in_decimals(value, spec)
    if isinstance(value, mpq) and value.denominator == 1 and (spec.style or spec.zeros):
        return format(int(value), text)
    if spec.zeros or spec.no_negative_zero or spec.style not in ("", "s"):
        raise ValueError(f"the format {text!r} is not for {value}; try a precision, as in '08.3f'")
    return _as_spelled(value, spec)


def _as_spelled(value: Number, spec: _Spec) -> str:
    spelling = str(value)
    body = spelling.removeprefix("-")
    if isinstance(value, mpq):
        if spec.alternate and value.denominator == 1:
            body += "/1"
        body = "/".join(_grouped(part, spec.separator) for part in body.split("/"))
    return _padded(_sign_text(spelling.startswith("-"), spec), body, spec)


def _in_decimals(value: Number, spec: _Spec) -> str:
    if spec.style not in ("", *_DECIMAL_STYLES):
        raise ValueError(f"the format {spec.style!r} takes no precision")
    size, precision = sign(value) * value, int(spec.precision or 6)
    if spec.style in ("f", "F"):
        whole, decimals, suffix = *_fixed(size, precision), ""
    elif spec.style == "%":
        whole, decimals, suffix = *_fixed(100 * size, precision), "%"
    elif spec.style in ("e", "E"):
        whole, decimals, suffix = _scientific(size, precision)
    else:
        whole, decimals, suffix = _general(size, max(precision, 1), spec)
    if spec.style.isupper():
        suffix = suffix.upper()

    is_hidden_zero = spec.no_negative_zero and not (whole + decimals).strip("0")
    lead = _sign_text(value < 0 and not is_hidden_zero, spec)
    tail = f".{decimals}{suffix}" if decimals or spec.alternate else suffix
    if spec.zeros and not spec.align:
        while len(lead + _grouped(whole, spec.separator) + tail) < int(spec.width):
            whole = "0" + whole
    return _padded(lead, _grouped(whole, spec.separator) + tail, spec)


def _fixed(size: Number, places: int) -> tuple[str, str]:
    """The digits before the point and after it."""
    digits = str(mpz(nearest_whole(size * 10**places))).rjust(places + 1, "0")
    point = len(digits) - places
    return digits[:point], digits[point:]


def _exponent(size: Number, digits: int) -> int:
    """The power of ten of the first digit, once it is rounded to so many."""
    if not size:
        return 0
    exponent = magnitude(size)
    carries = nearest_whole(size / mpq(10) ** (exponent + 1 - digits)) == 10**digits
    return exponent + 1 if carries else exponent


def _scientific(size: Number, places: int) -> tuple[str, str, str]:
    exponent = _exponent(size, places + 1)
    return *_fixed(size / mpq(10) ** exponent, places), f"e{exponent:+03d}"


def _general(size: Number, digits: int, spec: _Spec) -> tuple[str, str, str]:
    """With no style, as for a float, a number that has no exponent keeps one decimal."""
    exponent = _exponent(size, digits)
    if -4 <= exponent < (digits if spec.style else digits - 1):
        whole, decimals, suffix = *_fixed(size, digits - 1 - exponent), ""
    else:
        whole, decimals, suffix = _scientific(size, digits - 1)
    if not spec.alternate:
        decimals = decimals.rstrip("0")
    if not (spec.style or suffix or decimals):
        decimals = "0"
    return whole, decimals, suffix


def _grouped(digits: str, separator: str) -> str:
    if not separator:
        return digits
    ends = range(len(digits), 0, -3)
    return separator.join(digits[max(end - 3, 0) : end] for end in reversed(ends))


def _sign_text(is_negative: bool, spec: _Spec) -> str:
    return "-" if is_negative else spec.plus.strip("-")


def _padded(lead: str, body: str, spec: _Spec) -> str:
    fill, width = spec.fill or spec.zeros or " ", int(spec.width or 0)
    if spec.align == "=":
        return lead + body.rjust(width - len(lead), fill)
    return format(lead + body, f"{fill}{spec.align or '>'}{width or ''}")
