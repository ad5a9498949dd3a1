"""Rational intervals round the real roots of a polynomial that has no rational or repeated root.

Sturm's theorem counts the roots in an interval, and only such counts and changes of sign are
trusted. To shrink an interval, Newton's method guesses a far smaller one. If that holds all the
roots it is taken, and the next guess is bolder. If not, the interval is halved. So roots that agree
to thousands of digits are parted in a few dozen steps, and Ctrl-C is heard between any two.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import flint

from exactloc.deadline import check_the_time


class Bracket(NamedTuple):
    """An interval, with FLINT's rationals as its ends."""

    low: Any
    high: Any
    boldness: int = 2
    """The next guess will be about 2^-boldness times as wide."""


class RealRoots:
    """The coefficients are given from the constant up. Roots are numbered from the left."""

    def __init__(self, coefficients: Sequence[int]) -> None:
        self._polynomial = flint.fmpz_poly(list(coefficients))
        self._slope = self._polynomial.derivative()
        self._bend = self._slope.derivative()
        self._brackets = self._isolated()

    def __len__(self) -> int:
        return len(self._brackets)

    def bracket(self, index: int, bits: int) -> Bracket:
        """An interval round one root, no wider than 2^-bits of the root's size."""
        bracket = self._brackets[index]
        while (bracket.high - bracket.low) * 2**bits > min(abs(bracket.low), abs(bracket.high)):
            if guess := self._guessed(bracket, self._changes_sign):
                bracket = guess
            else:
                left, right = _halves(bracket)
                bracket = left if self._changes_sign(left) else right
        self._brackets[index] = bracket
        return bracket

    def _isolated(self) -> list[Bracket]:
        chain = _sturm_chain(self._polynomial)

        def roots_in(bracket: Bracket) -> int:
            return _sign_changes(chain, bracket.low) - _sign_changes(chain, bracket.high)

        bound = _root_bound(self._polynomial)
        whole = Bracket(-bound, bound)
        pending, isolated = [(whole, roots_in(whole))], []
        while pending:
            bracket, count = pending.pop()
            if count == 1:
                isolated.append(bracket)
            elif count > 1:
                guess = self._guessed(bracket, lambda part, count=count: roots_in(part) == count)
                if guess:
                    pending.append((guess, count))
                else:
                    left, right = _halves(bracket)
                    on_the_left = roots_in(left)
                    pending += [(right, count - on_the_left), (left, on_the_left)]
        return isolated

    def _changes_sign(self, bracket: Bracket) -> bool:
        return bool((self._polynomial(bracket.low) > 0) != (self._polynomial(bracket.high) > 0))

    def _guessed(self, bracket: Bracket, holds_all: Callable[..., bool]) -> Bracket | None:
        """A far smaller interval with the same roots, if a step from the middle finds one.

        It is Newton's step for p/p', to which a cluster of roots looks like a single one.
        """
        check_the_time()
        low, high, boldness = bracket
        middle, unit = (low + high) / 2, (high - low) / 2 ** (boldness + 1)
        value, slope = self._polynomial(middle), self._slope(middle)
        divisor = slope * slope - value * self._bend(middle)
        if not divisor:
            return None
        root = middle - unit * _nearest_whole(value * slope, divisor * unit)
        guess = Bracket(max(low, root - unit), min(high, root + unit), 2 * boldness)
        return guess if guess.low < guess.high and holds_all(guess) else None


def _halves(bracket: Bracket) -> tuple[Bracket, Bracket]:
    low, high, boldness = bracket
    middle, cautious = (low + high) / 2, max(2, boldness // 2)
    return Bracket(low, middle, cautious), Bracket(middle, high, cautious)


def _nearest_whole(dividend: Any, divisor: Any) -> Any:
    """To the quotient of two rationals, without the cost of reducing it to lowest terms."""
    top, bottom = dividend.p * divisor.q, dividend.q * divisor.p
    return (2 * top + bottom) // (2 * bottom)


def _root_bound(polynomial: Any) -> Any:
    """A power of two above Fujiwara's bound, 2·max |aₙ₋ₖ/aₙ|^(1/k), on the size of every root."""
    leading, *others = (int(c).bit_length() for c in reversed(polynomial.coeffs()))
    exponents = (-((leading - 1 - bits) // k) for k, bits in enumerate(others, 1) if bits)
    return flint.fmpq(2) ** (1 + max(exponents))


def _sturm_chain(polynomial: Any) -> list[Any]:
    """p, p', and then each remainder with its sign turned. Positive factors are dropped."""
    chain = [polynomial, polynomial.derivative()]
    while chain[-1].degree() > 0:
        check_the_time()
        remainder = (flint.fmpq_poly(chain[-2]) % chain[-1]).numer()
        chain.append(-remainder // remainder.content())
    return chain


def _sign_changes(chain: list[Any], x: Any) -> int:
    values = (polynomial(x) for polynomial in chain)
    signs = [value > 0 for value in values if value]
    return sum(one != other for one, other in pairwise(signs))
