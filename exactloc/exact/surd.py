"""Quadratic surds, a + b·sqrt(r), with exact arithmetic and comparison.

Every irrational number in an answer is *simple*: a, b and r are rational. Arithmetic within one
field Q(sqrt(r)) stays simple. Across fields, or under a second root, the parts a, b and r become
surds themselves. The same formulas serve at every depth, so one class does for both.

The one invariant is that the roots inside a, b and r come before sqrt(r) in a fixed order of
roots (by depth of nesting, then by size). Every recursion below descends that order, so it ends.

A comparison first tries intervals of doubles, which settle it only if they are disjoint.
"""

from __future__ import annotations

import math
import numbers
import operator
from collections.abc import Callable
from typing import TypeAlias

from gmpy2 import is_square, isqrt, mpq

from exactloc.exact.doubles import DoubleInterval, around, plus_root

ZERO, ONE = mpq(0), mpq(1)


class Surd:
    """An exact real number with a square root in it. Make one with `sqrt` or `number`.

    >>> golden = (1 + sqrt(5)) / 2
    >>> golden
    1/2+sqrt(5/4)
    >>> golden * golden - golden == 1
    True
    >>> sqrt(2) + 1 < sqrt(6)
    True
    """

    __slots__ = ("_bounds", "_depth", "a", "b", "r")
    _bounds: DoubleInterval
    """Set when it is first needed."""

    def __init__(self, a: Number, b: Number, r: Number) -> None:
        self.a, self.b, self.r = a, b, r
        self._depth: int = r._depth + 1 if isinstance(r, Surd) else 0

    def __add__(self, other: Number | int) -> Number:
        if isinstance(other, mpq):
            return Surd(self.a + other, self.b, self.r)
        if (y := _operand(other)) is None:
            return NotImplemented
        r, a, b, c, d = _over_one_root(self, y)
        return _surd(a + c, b + d, r)

    def __mul__(self, other: Number | int) -> Number:
        if (y := _operand(other)) is None:
            return NotImplemented
        if not isinstance(y, Surd):
            return _surd(self.a * y, self.b * y, self.r)
        r, a, b, c, d = _over_one_root(self, y)
        return _surd(a * c + b * d * r, a * d + b * c, r)

    def __radd__(self, other: mpq | int) -> Number:
        return self.__add__(other)

    def __rmul__(self, other: mpq | int) -> Number:
        return self.__mul__(other)

    def __neg__(self) -> Surd:
        return Surd(-self.a, -self.b, self.r)

    def __abs__(self) -> Surd:
        return -self if sign(self) < 0 else self

    def __sub__(self, other: Number | int) -> Number:
        return self.__add__(-other)

    def __rsub__(self, other: mpq | int) -> Number:
        return (-self).__add__(other)

    def __truediv__(self, other: Number | int) -> Number:
        return NotImplemented if (y := _operand(other)) is None else self * (ONE / y)

    def __rtruediv__(self, other: mpq | int) -> Number:
        if (y := _operand(other)) is None:
            return NotImplemented
        a, b, r = self.a, self.b, self.r
        norm = a * a - b * b * r
        if norm == 0:  # then b·sqrt(r) is a or -a, which only nested surds can hide
            return y / (2 * a if self else ZERO)
        return _surd(y * a / norm, -y * b / norm, r)

    def __pow__(self, exponent: int) -> Number:
        power: Number = ONE
        for _ in range(abs(exponent)):
            power = self * power
        return power if exponent >= 0 else ONE / power

    def _compare(self, other: object, relation: Callable[[float, float], bool]) -> bool:
        """Whether the relation holds, as it does between the sign of self - other and 0."""
        if isinstance(other, float):
            if not math.isfinite(other):  # every finite number compares with it alike
                return relation(0, other)
            other = mpq(other)
        if (y := _operand(other)) is None:
            return NotImplemented  # type: ignore[no-any-return]
        if y is self:
            return relation(0, 0)
        (low, high), (others_low, others_high) = _bounds_of(self), _bounds_of(y)
        if high < others_low:
            return relation(-1, 0)
        if others_high < low:
            return relation(1, 0)
        return relation(sign(self - y), 0)

    def __eq__(self, other: object) -> bool:
        return self._compare(other, operator.eq)

    def __lt__(self, other: Number | int) -> bool:
        return self._compare(other, operator.lt)

    def __le__(self, other: Number | int) -> bool:
        return self._compare(other, operator.le)

    def __gt__(self, other: Number | int) -> bool:
        return self._compare(other, operator.gt)

    def __ge__(self, other: Number | int) -> bool:
        return self._compare(other, operator.ge)

    def __bool__(self) -> bool:
        return sign(self) != 0

    def __hash__(self) -> int:
        if not is_simple(self):
            raise TypeError("a surd with several roots has no unique form, so it has no hash")
        return hash((self.a, sign(self.b) * self.b * self.b * self.r))

    def __floor__(self) -> int:
        return floor(self)

    def __int__(self) -> int:
        return floor(self) if self >= 0 else -floor(-self)

    def __round__(self, places: int | None = None) -> int | mpq:
        scale = mpq(10) ** (places or 0)
        nearest = floor(self * scale + mpq(1, 2))
        return nearest if places is None else nearest / scale

    def __float__(self) -> float:
        if not self:
            return 0.0
        bits = 64
        while abs(scaled := floor(self * (1 << bits))) < 1 << 64:
            bits *= 2
        return (2 * scaled + 1) / (2 << bits)  # the middle of the last step, which rounds alike

    def __repr__(self) -> str:
        return f"{self.a}{'+' if self.b > 0 else '-'}sqrt({self.b * self.b * self.r})"


class Algebraic:
    """A number that square roots may not spell. `algebraic.py`, which is slow to import, has the
    arithmetic. It offers all that a Surd does, so the types let it pass for a Number."""

    name: tuple[tuple[int, ...], int]
    """The coefficients of its minimal polynomial, the constant first, and which real root it is."""


Number: TypeAlias = mpq | Surd


def sqrt(value: Number | int) -> Number:
    """The exact square root. It is rational, or in the field of `value`, whenever it can be.

    >>> print(sqrt(mpq(9, 4)), sqrt(8), sqrt(3 + sqrt(8)))
    3/2 0+sqrt(8) 1+sqrt(2)
    """
    x = _operand(value)
    if x is None:
        raise TypeError(f"sqrt takes an int, a rational or a Surd, not {type(value).__name__}")
    if x < 0:
        raise ValueError(f"{x} has no real square root")
    if x == 0:
        return ZERO
    root = _root_in_field(x) if isinstance(x, Surd) else _rational_root(x)
    return Surd(ZERO, ONE, x) if root is None else root


def sign(x: Number) -> int:
    """-1, 0 or 1. Where a and b·sqrt(r) differ in sign, the one with the larger square wins."""
    if not isinstance(x, Surd):
        if x > 0:
            return 1
        return -1 if x < 0 else 0
    if not isinstance(x.a, mpq) or not isinstance(x.r, mpq):  # nested, and so dear to square
        low, high = _bounds_of(x)
        if low > 0 or high < 0:
            return 1 if low > 0 else -1
    of_a, of_b = sign(x.a), sign(x.b)
    if of_a in (0, of_b):
        return of_b
    return of_a * sign(x.a * x.a - x.b * x.b * x.r)


def is_simple(x: Number) -> bool:
    """Whether x is held as a rational or with one root, so that an answer file can spell it."""
    return isinstance(x, mpq) or (
        isinstance(x, Surd)
        and isinstance(x.a, mpq)
        and isinstance(x.b, mpq)
        and isinstance(x.r, mpq)
    )


def floor(x: Number) -> int:
    """The greatest integer not above x: guessed from truncated roots, then checked exactly."""
    if not isinstance(x, Surd):
        return int(x.__floor__())
    bits = 64
    while True:
        guess = floor(_approximation(x, bits))
        for candidate in (guess, guess + 1, guess - 1):
            if candidate <= x < candidate + 1:
                return candidate
        bits *= 2


def floor_of_root(x: Number) -> int:
    """The greatest integer whose square is not above x, which must not be negative."""
    return math.isqrt(floor(x))


def root_at_most(square: mpq) -> mpq:
    """A rational that is within 0.1% above the square root."""
    if not square:
        return ZERO
    bits = square.numerator.bit_length() - square.denominator.bit_length()
    unit = mpq(2) ** (bits // 2 - 12)
    return unit * (floor_of_root(square / (unit * unit)) + 1)


def between(low: Number, high: Number) -> mpq:
    """A rational strictly between two numbers, low < high."""
    if isinstance(low, mpq) and isinstance(high, mpq):
        return (low + high) / 2
    if low >= high:
        raise ValueError(f"nothing lies between {low} and {high}")
    bits = 8
    while True:
        middle = (_approximation(low, bits) + _approximation(high, bits)) / 2
        short = mpq(floor(middle * (1 << bits)), 1 << bits)
        if low < short < high:
            return short
        bits *= 2


def _bounds_of(x: Number) -> DoubleInterval:
    """Doubles below and above x. Where two numbers' bounds overlap, the exact test decides."""
    if not isinstance(x, Surd):
        return around(x)
    try:
        return x._bounds
    except AttributeError:
        x._bounds = plus_root(_bounds_of(x.a), _bounds_of(x.b), _bounds_of(x.r))
        return x._bounds


def _approximation(x: Number, bits: int) -> mpq:
    """A rational that tends to x as `bits` grows. It only ever proposes; callers check."""
    if not isinstance(x, Surd):
        return x if isinstance(x, mpq) else mpq(floor(x * (1 << bits)), 1 << bits)
    radicand = _approximation(x.b * x.b * x.r, bits)
    root = mpq(isqrt((abs(radicand.numerator) << 2 * bits) // radicand.denominator), 1 << bits)
    return _approximation(x.a, bits) + sign(x.b) * root


def _surd(a: Number, b: Number, r: Number) -> Number:
    return Surd(a, b, r) if b else a


def _operand(value: object) -> Number | None:
    """The value as an exact number, or None for a float or a stranger."""
    if isinstance(value, mpq | Surd):
        return value
    if isinstance(value, int):
        return mpq(value)
    if isinstance(value, numbers.Rational):
        return mpq(int(value.numerator), int(value.denominator))
    return None


def _over_one_root(x: Surd, y: Number) -> tuple[Number, Number, Number, Number, Number]:
    """(r, a, b, c, d) with x = a + b·sqrt(r) and y = c + d·sqrt(r), for the later root r."""
    if not isinstance(y, Surd):
        return x.r, x.a, x.b, y, ZERO
    if x.r is y.r or (x._depth == y._depth and x.r == y.r):
        return x.r, x.a, x.b, y.a, y.b
    if is_simple(x) and is_simple(y) and (ratio := _rational_root(y.r / x.r)) is not None:
        if ratio > 1:  # one field under two names, as with 2 and 8
            return x.r, x.a, x.b, y.a, y.b * ratio
        return y.r, x.a, x.b / ratio, y.a, y.b
    if (x._depth, x.r) > (y._depth, y.r):
        return x.r, x.a, x.b, y, ZERO
    return y.r, x, ZERO, y.a, y.b


def _rational_root(x: Number) -> mpq | None:
    if isinstance(x, Surd) or not (is_square(x.numerator) and is_square(x.denominator)):
        return None
    return mpq(isqrt(x.numerator), isqrt(x.denominator))


def _root_in_field(x: Surd) -> Number | None:
    """The root of a simple surd as u + v·sqrt(r), if it has that form.

    Squaring gives u² + v²r = a and 2uv = b, so u² is (a ± n)/2, where n² = a² - b²r.
    """
    if not is_simple(x) or (n := _rational_root(x.a * x.a - x.b * x.b * x.r)) is None:
        return None
    for square in ((x.a + n) / 2, (x.a - n) / 2):
        if u := _rational_root(square):
            return abs(Surd(u, x.b / (2 * u), x.r))
    return None
