"""Arrays of rounded real numbers: doubles, or MPFR's numbers with any number of bits.

In both, +, -, ×, / and the square root are correctly rounded, with a relative error of at most
u = 2^-bits. So one piece of code, and one error analysis, serves at every precision.
"""

from __future__ import annotations

from contextlib import AbstractContextManager, nullcontext
from typing import Any, TypeAlias

import gmpy2
import numpy as np
from gmpy2 import mpq
from numpy.typing import NDArray

Reals: TypeAlias = NDArray[Any]
Real: TypeAlias = Any
"""One entry of such an array."""

BLOCK = 256
"""Long sums are added up in blocks of so many terms, which keeps their error small."""


class Precision:
    """Arithmetic on its arrays must be done inside `in_use`."""

    bits: int
    dtype: Any

    def in_use(self) -> AbstractContextManager[Any]:
        return nullcontext()

    def of(self, value: Any) -> Real:
        """An exact number, or a real of no greater precision, within 2u."""
        return float(value)

    def array(self, values: Any) -> Reals:
        """Likewise, for an array or nested lists of them."""
        return np.asarray(values).astype(float, copy=False)

    def sqrt(self, values: Reals) -> Reals:
        roots: Reals = np.sqrt(values)
        return roots

    def _short_dot(self, one: Reals, other: Reals) -> Reals:
        sums: Reals = np.einsum("...i,...i->...", one, other)
        return sums

    @property
    def roundoff(self) -> Real:
        """u."""
        return self.of(mpq(1, 2**self.bits))

    def full(self, shape: int | tuple[int, ...], value: Any) -> Reals:
        return np.full(shape, self.of(value), self.dtype)

    def dot(self, one: Reals, other: Reals) -> Reals:
        """Over the last axis. No term goes through more than `additions` roundings."""
        length = one.shape[-1]
        if length <= BLOCK:
            return self._short_dot(one, other)
        whole = length - length % BLOCK
        blocks = (
            array[..., :whole].reshape(*array.shape[:-1], -1, BLOCK) for array in (one, other)
        )
        sums: Reals = self._short_dot(*blocks).sum(axis=-1)
        return sums + self._short_dot(one[..., whole:], other[..., whole:])


class Doubles(Precision):
    bits, dtype = 53, float


class ManyBits(Precision):
    """Exponents reach ±2³⁰, so nothing overflows or underflows."""

    dtype = object

    def __init__(self, bits: int) -> None:
        self.bits = bits

    def in_use(self) -> AbstractContextManager[Any]:
        return gmpy2.context(precision=self.bits)

    def of(self, value: Any) -> Real:
        return gmpy2.mpfr(value, self.bits)

    def array(self, values: Any) -> Reals:
        rounded: Reals = np.frompyfunc(self.of, 1, 1)(np.asarray(values, object))
        return rounded

    def sqrt(self, values: Reals) -> Reals:
        roots: Reals = np.frompyfunc(gmpy2.sqrt, 1, 1)(values)
        return roots

    def _short_dot(self, one: Reals, other: Reals) -> Reals:
        sums: Reals = (one * other).sum(axis=-1)
        return sums


DOUBLES = Doubles()


def additions(terms: int) -> int:
    """The most that any term of a `dot` of this length goes through, in any order of adding."""
    return min(terms, BLOCK) + terms // BLOCK


def exactly(value: Real) -> mpq:
    return mpq(value)
