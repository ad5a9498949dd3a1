"""Sums of many square roots, compared exactly. Every value of a Euclidean criterion is one.

Rational bounds decide nearly every comparison. What they cannot show is that a sum is zero. For
that, two roots are *alike* if their radicands' product is a square, so that one is a rational
multiple of the other. Roots that are not alike are linearly independent over the rationals
(Besicovitch 1940). So a sum is zero just when each group of like roots cancels. If one does not,
finer bounds must in the end leave zero out.

>>> sum_of_roots([sqrt(2), sqrt(3), sqrt(8)]) == sum_of_roots([sqrt(18), sqrt(3)])
True
>>> total = sum_of_roots([sqrt(2), sqrt(3), mpq(1)])
>>> total, total < mpq(83, 20), f"{total:.20f}"
(1+sqrt(2)+sqrt(3), True, '4.14626436994197234233')
"""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterable, Mapping
from typing import Any, cast

from gmpy2 import is_square, isqrt, mpq, mpz

from exactloc.exact.surd import ZERO, Algebraic, Number, Surd, floor, sqrt

_FIRST_BITS = 64
_BITS_BEFORE_GROUPING = 256
_PRIMES = (3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73)
_MOST_TERMS_SHOWN = 12


class RootSum(Algebraic):
    """Σ c·√r over `terms`, which maps each whole r to its rational c. Make one by `sum_of_roots`.

    It adds, subtracts, compares, rounds and formats exactly, and multiplies by rationals.
    """

    def __init__(self, terms: Mapping[int, mpq]) -> None:
        self.terms = {radicand: factor for radicand, factor in terms.items() if factor}

    def bounds(self, bits: int) -> tuple[mpq, mpq]:
        """Rationals below and above it, within 2^-bits of its largest term."""
        size = max((_bits_of(r, c) for r, c in self.terms.items()), default=0)
        unit = mpq(2) ** (size - bits - len(self.terms).bit_length() - 2)
        low = high = 0
        for radicand, factor in self.terms.items():
            steps = int(isqrt(mpz(floor(radicand * (factor / unit) ** 2))))
            low += steps if factor > 0 else -steps - 1
            high += steps + 1 if factor > 0 else -steps
        return low * unit, high * unit

    def sign(self) -> int:
        own, bits = self, _FIRST_BITS
        while own.terms:
            low, high = own.bounds(bits)
            if low > 0 or high < 0:
                return 1 if low > 0 else -1
            if bits == _BITS_BEFORE_GROUPING:
                own = own.grouped()
            bits *= 2
        return 0

    def grouped(self) -> RootSum:
        """The same number, with no two of its roots alike."""
        groups: dict[tuple[int, ...], dict[int, mpq]] = {}
        for radicand, factor in self.terms.items():
            group = groups.setdefault(_signature(radicand), {})
            like = next((r for r in group if is_square(mpz(r) * radicand)), radicand)
            group[like] = group.get(like, ZERO) + factor * mpq(isqrt(mpz(like) * radicand), like)
        return RootSum({r: c for group in groups.values() for r, c in group.items()})

    def __add__(self, other: object) -> Any:
        if (addend := _as_root_sum(other)) is None:
            return NotImplemented
        return _added([self, addend])

    def __mul__(self, other: object) -> Any:
        if not isinstance(other, numbers.Rational):
            return NotImplemented
        factor = mpq(int(other.numerator), int(other.denominator))
        return RootSum({radicand: c * factor for radicand, c in self.terms.items()})

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> RootSum:
        return RootSum({radicand: -factor for radicand, factor in self.terms.items()})

    def __abs__(self) -> RootSum:
        return -self if self.sign() < 0 else self

    def __sub__(self, other: Any) -> Any:
        return self.__add__(-other)

    def __rsub__(self, other: object) -> Any:
        return (-self).__add__(other)

    def __truediv__(self, other: object) -> Any:
        if not isinstance(other, numbers.Rational):
            return NotImplemented
        return self * mpq(int(other.denominator), int(other.numerator))

    def _order(self, other: Any) -> int:
        if isinstance(other, float):
            if math.isinf(other):
                return -1 if other > 0 else 1
            other = mpq(other)
        difference: RootSum = self - other
        return difference.sign()

    def __eq__(self, other: object) -> bool:
        return _as_root_sum(other) is not None and self._order(other) == 0

    def __lt__(self, other: object) -> bool:
        return self._order(other) < 0

    def __le__(self, other: object) -> bool:
        return self._order(other) <= 0

    def __gt__(self, other: object) -> bool:
        return self._order(other) > 0

    def __ge__(self, other: object) -> bool:
        return self._order(other) >= 0

    def __bool__(self) -> bool:
        return self.sign() != 0

    def __floor__(self) -> int:
        bits = _FIRST_BITS
        while True:
            low, high = map(floor, self.bounds(bits))
            if high - low <= 1:
                return high if high == low or self >= high else low
            bits *= 2

    def __float__(self) -> float:
        if not self:
            return 0.0
        bits = _FIRST_BITS
        while True:
            low, high = self.bounds(bits)
            if (high - low) * 2**60 <= abs(low):
                return float(low)
            bits *= 2

    def __repr__(self) -> str:
        if len(self.terms) > _MOST_TERMS_SHOWN:
            return f"<a sum of {len(self.terms):,} square roots, about {self:.15g}>"
        words = [str(self.terms.get(1, ZERO))]
        for radicand, factor in self.terms.items():
            if radicand != 1:
                words.append(f"{'+' if factor > 0 else '-'}sqrt({factor * factor * radicand})")
        return "".join(words)


def sum_of_roots(addends: Iterable[Number]) -> Number:
    """Of rationals, and surds with no root under a root. It is one of those if it is seen to be."""
    parts = [_as_root_sum(addend) for addend in addends]
    assert all(part is not None for part in parts)
    total = _added(cast(list[RootSum], parts)).grouped()
    if len(total.terms.keys() - {1}) > 1:
        return cast(Number, total)
    plain: Number = ZERO
    for radicand, factor in total.terms.items():
        plain += factor * sqrt(radicand)
    return plain


def bounds_of(value: Number, bits: int) -> tuple[mpq, mpq]:
    """As `RootSum.bounds`, for whatever `sum_of_roots` gives. A rational is its own bounds."""
    if isinstance(value, mpq):
        return value, value
    total = _as_root_sum(value)
    assert total is not None
    return total.bounds(bits)


def _as_root_sum(value: object) -> RootSum | None:
    if isinstance(value, RootSum):
        return value
    if isinstance(value, Surd) and isinstance(value.r, mpq):
        a, b = _as_root_sum(value.a), _as_root_sum(value.b)
        if a is None or b is None:
            return None
        p, q = int(value.r.numerator), int(value.r.denominator)
        return _added([a, RootSum({r * p * q: c / q for r, c in b.terms.items()})])
    if isinstance(value, numbers.Rational):
        return RootSum({1: mpq(int(value.numerator), int(value.denominator))})
    return None


def _added(parts: Iterable[RootSum]) -> RootSum:
    terms: dict[int, mpq] = {}
    for part in parts:
        for radicand, factor in part.terms.items():
            terms[radicand] = terms.get(radicand, ZERO) + factor
    return RootSum(terms)


def _bits_of(radicand: int, factor: mpq) -> int:
    """At most the base-2 logarithm of a term's size, and within 3 of it."""
    whole = factor.numerator.bit_length() - factor.denominator.bit_length() - 1
    return whole + (radicand.bit_length() - 1) // 2


def _signature(radicand: int) -> tuple[int, ...]:
    """Like roots have the same, and others seldom do, so few pairs need be tested.

    For each prime: whether its power is odd, and whether the rest is a square modulo it. Neither
    changes when the radicand is multiplied by a square.
    """
    signature = []
    for prime in _PRIMES:
        rest, power = radicand, 0
        while rest % prime == 0:
            rest, power = rest // prime, power + 1
        signature += [power % 2, pow(rest % prime, prime // 2, prime)]
    return tuple(signature)
