"""Polynomials of degree at most two in one variable, and their exact roots."""

from __future__ import annotations

from typing import NamedTuple, TypeVar

from gmpy2 import mpq

from exactloc.exact.surd import Number, sqrt

Exact = TypeVar("Exact", mpq, Number)
"""Rational in, rational out; or any exact number in, any exact number out."""


class Quadratic(NamedTuple):
    """a·t² + b·t + c, with rational coefficients."""

    a: mpq
    b: mpq
    c: mpq

    def at(self, t: Exact) -> Exact:
        return (self.a * t + self.b) * t + self.c

    def turning_point(self) -> mpq | None:
        """Where the slope is zero, if that is one place."""
        return -self.b / (2 * self.a) if self.a else None

    def substituted(self, slope: mpq, offset: mpq) -> Quadratic:
        """The polynomial in s, where t = slope·s + offset."""
        return Quadratic(
            self.a * slope * slope, (2 * self.a * offset + self.b) * slope, self.at(offset)
        )

    def rising_root(self, value: Number) -> Number:
        """The t at which the polynomial passes `value` on its way up."""
        if not self.a:
            return (value - self.c) / self.b
        return (sqrt(self.b * self.b - 4 * self.a * (self.c - value)) - self.b) / (2 * self.a)


def roots(a: Number, b: Number, c: Number) -> list[Number]:
    """The isolated real roots of a·t² + b·t + c, rising. The zero polynomial has none."""
    if not a:
        return [-c / b] if b else []
    middle = -b / (2 * a)
    square = middle * middle - c / a
    if square <= 0:
        return [] if square else [middle]
    offset = sqrt(square)
    return [middle - offset, middle + offset]
