"""Real algebraic numbers of any degree, on FLINT.

A number is a polynomial, with rational coefficients, in one real root of an irreducible
polynomial. Reduced by that, it is zero only if every coefficient is. So its sign can be read from
a ball round it: FLINT certifies each ball, and they shrink until one leaves out zero.

>>> (x,) = real_roots([mpq(-2), ZERO, ZERO, ONE])
>>> x, x * x * x, plain(quadratic_root(ONE, ZERO, -x * x * x, upper=True))
(root(0; 1, 0, 0, -2), mpq(2,1), 0+sqrt(2))
"""

from __future__ import annotations

import math
import numbers
import operator
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property, lru_cache
from itertools import count, repeat
from typing import Any

import flint
from gmpy2 import mpq

from exactloc.deadline import check_the_time
from exactloc.exact.isolation import RealRoots
from exactloc.exact.surd import ONE, ZERO, Algebraic, Number, Surd, floor, is_simple, sqrt

_PLANE = flint.fmpq_mpoly_ctx.get(("t", "y"))
_BITS = 64
_PRECISION_LOCK = threading.RLock()


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    """FLINT's precision is one setting for the whole process, so threads take turns with it."""
    with _PRECISION_LOCK, flint.ctx.workprec(bits):
        yield


class _Field:
    """The rationals with one real root of an irreducible polynomial, counted from the left."""

    def __init__(self, polynomial: Any, index: int) -> None:
        self.modulus, self.degree = flint.fmpq_poly(polynomial), polynomial.degree()
        self.key = (tuple(map(int, polynomial.coeffs())), index)
        self.root = Element(self, flint.fmpq_poly([0, 1]))


_real_roots_of = lru_cache(maxsize=20_000)(RealRoots)


@lru_cache(maxsize=50_000)
def _root_ball(coefficients: tuple[int, ...], index: int, bits: int) -> Any:
    """A ball round one of an irreducible polynomial's real roots, counted from the left."""
    if len(coefficients) == 3:  # by the formula, which is far quicker
        c, b, a = coefficients
        with working_precision(bits):
            root = flint.arb(b * b - 4 * a * c).sqrt()
            return ((-root if index == 0 else root) - b) / (2 * a)
    low, high, _ = _real_roots_of(coefficients).bracket(index, bits)
    with working_precision(bits):
        return flint.arb(low).union(flint.arb(high))


class Element(Algebraic):
    """An irrational number of a field. Arithmetic that comes out rational gives an `mpq`."""

    def __init__(self, field: _Field, polynomial: Any) -> None:
        self._field, self._polynomial, self._best = field, polynomial, None

    def ball(self, bits: int = _BITS) -> Any:
        """A ball round the number, whose radius is below 2^-bits of its size."""
        precision = 2 * _BITS
        while self._best is None or self._best.rel_accuracy_bits() < bits:
            root = _root_ball(*self._field.key, precision)
            with working_precision(precision):
                self._best = self._polynomial.numer()(root) / self._polynomial.denom()
            precision *= 4
        return self._best

    @cached_property
    def bounds(self) -> tuple[mpq, mpq]:
        """Rationals below and above it, which have its sign."""
        return _ends(self.ball(), _BITS)

    @cached_property
    def name(self) -> tuple[tuple[int, ...], int]:  # type: ignore[override]
        if self._polynomial.is_gen():
            return self._field.key
        root: Element = _identified(_norm(self._field, [-self, ONE]), self.ball)
        return root._field.key

    def _combined(self, other: object, operation: Callable[[Any, Any], Any]) -> Any:
        if isinstance(other, mpq | int):
            return _element(self._field, operation(self._polynomial, _polynomial_of(other)))
        if not isinstance(other, Element | Surd | numbers.Rational):
            return NotImplemented
        y = lifted(other)
        if (
            isinstance(y, Element)
            and y._field is not self._field
            and y._field.key != self._field.key
        ):
            roots = _joined(self._field.key, y._field.key)
            ours, theirs = (
                value_at(_coefficients(n._polynomial), r)
                for n, r in zip((self, y), roots, strict=True)
            )
            return operation(ours, theirs)
        return _element(self._field, operation(self._polynomial, _polynomial_of(y)))

    def __add__(self, other: object) -> Any:
        return self._combined(other, operator.add)

    def __sub__(self, other: object) -> Any:
        return self._combined(other, operator.sub)

    def __mul__(self, other: object) -> Any:
        return self._combined(other, operator.mul)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Element:
        return Element(self._field, -self._polynomial)

    def __abs__(self) -> Element:
        return -self if self < 0 else self

    def __rsub__(self, other: object) -> Any:
        return (-self).__add__(other)

    def __truediv__(self, other: Any) -> Any:
        return self * (ONE / lifted(other))

    def __rtruediv__(self, other: object) -> Any:
        _, inverse, _ = self._polynomial.xgcd(self._field.modulus)
        return Element(self._field, inverse).__mul__(other)

    def __pow__(self, exponent: int) -> Any:
        base = self if exponent > 0 else ONE / self
        return math.prod(repeat(base, abs(exponent)), start=ONE)

    def _order(self, other: Any) -> int:
        """The sign of self - other. Numbers of two fields are equal if their names are."""
        if other is self:
            return 0
        y = lifted(mpq(other) if isinstance(other, float) else other)
        if not isinstance(y, Element):
            low, high = self.bounds
            if y and low <= y <= high:
                return 1 if (self - y).bounds[0] > 0 else -1
            return 1 if low > y else -1
        bits = _BITS
        while self.ball(bits).overlaps(y.ball(bits)):
            is_written_alike = self._field is y._field and self._polynomial == y._polynomial
            if is_written_alike or self.name == y.name:
                return 0
            bits *= 4
        return 1 if self.ball(bits) > y.ball(bits) else -1

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Element | Surd) and self._order(other) == 0

    def __lt__(self, other: object) -> bool:
        return self._order(other) < 0

    def __le__(self, other: object) -> bool:
        return self._order(other) <= 0

    def __gt__(self, other: object) -> bool:
        return self._order(other) > 0

    def __ge__(self, other: object) -> bool:
        return self._order(other) >= 0

    @cached_property
    def _hash(self) -> int:
        is_quadratic = len(self.name[0]) == 3  # and so must hash as the equal Surd does
        return hash(plain(self) if is_quadratic else self.name)

    def __hash__(self) -> int:
        return self._hash

    def __floor__(self) -> int:
        bits = _BITS
        while len(floors := set(map(floor, enclosure(self, bits)))) > 1:
            bits *= 4
        return floors.pop()

    def __float__(self) -> float:
        return float(enclosure(self, 2 * _BITS)[0])

    def __reduce__(self) -> tuple[Any, ...]:
        return root_of, self.name

    def __repr__(self) -> str:
        coefficients, index = self.name
        return f"root({index}; {', '.join(str(mpq(c)) for c in reversed(coefficients))})"


def root_of(coefficients: Sequence[int], index: int) -> Any:
    """The number with this `name`."""
    return _Field(flint.fmpz_poly(list(coefficients)), index).root


def real_roots(coefficients: Iterable[mpq]) -> list[Any]:
    """The distinct real roots, rising, of a polynomial given from its constant up. 0 has none."""
    return sorted(_roots(flint.fmpq_poly(list(map(_polynomial_of, coefficients)))))


def quadratic_root(a: mpq, b: Any, c: Any, *, upper: bool) -> Any:
    """The greater or lesser root, which must be real, of a·y² + b·y + c. b and c share a field."""
    middle = -b / (2 * a)
    square, way = middle * middle - c / a, 1 if upper else -1
    if not square:
        return middle
    irrational = [n for n in (b, c) if isinstance(n, Element)]
    if not irrational:
        lesser, greater = real_roots([c, b, a])
        return greater if upper else lesser

    def ball(bits: int) -> Any:
        centre, radicand = (
            n.ball(bits) if isinstance(n, Element) else _polynomial_of(n) for n in (middle, square)
        )
        with working_precision(bits):
            return centre + way * flint.arb(radicand).sqrt()

    return _identified(_norm(irrational[0]._field, [c, b, a]), ball)


def lifted(x: Any) -> Any:
    """Any exact number as an `mpq` or an Element."""
    if isinstance(x, mpq | Element):
        return x
    if isinstance(x, Surd):
        return _lifted_surd(x) if is_simple(x) else _lifted_surd.__wrapped__(x)
    return mpq(int(x.numerator), int(x.denominator))


@lru_cache(maxsize=50_000)
def _lifted_surd(x: Surd) -> Any:
    return lifted(x.a) + lifted(x.b) * quadratic_root(ONE, ZERO, -lifted(x.r), upper=True)


def plain(x: Any) -> Number:
    """The number as answers hold it: a rational, a Surd, or a root of its minimal polynomial."""
    if not isinstance(x, Element):
        return x  # type: ignore[no-any-return]
    coefficients, index = x.name
    if len(coefficients) > 3:
        return root_of(coefficients, index)  # type: ignore[no-any-return]
    c, b, a = map(mpq, coefficients)
    middle, offset = -b / (2 * a), sqrt((b * b - 4 * a * c) / (4 * a * a))
    return middle - offset if index == 0 else middle + offset


def enclosure(x: Any, bits: int = _BITS) -> tuple[mpq, mpq]:
    """Rationals below and above the number, to so many bits; or a rational itself, twice."""
    if not isinstance(x := lifted(x), Element):
        return x, x
    return x.bounds if bits == _BITS else _ends(x.ball(bits), bits)


def _ends(ball: Any, bits: int) -> tuple[mpq, mpq]:
    with working_precision(bits + 8):
        low, high = (end.man_exp() for end in (ball.lower(), ball.upper()))
    return int(low[0]) * mpq(2) ** int(low[1]), int(high[0]) * mpq(2) ** int(high[1])


def value_at(coefficients: Sequence[Any], x: Any) -> Any:
    total = ZERO
    for coefficient in reversed(coefficients):
        total = total * x + coefficient
    return total


def _polynomial_of(x: Any) -> Any:
    if isinstance(x, Element):
        return x._polynomial
    return flint.fmpq(int(x.numerator), int(x.denominator))


def _coefficients(polynomial: Any) -> list[mpq]:
    return [mpq(int(c.p), int(c.q)) for c in polynomial.coeffs()]


def _element(field: _Field, polynomial: Any) -> Any:
    if polynomial.degree() >= field.degree:
        polynomial %= field.modulus
    if polynomial.degree() > 0:
        return Element(field, polynomial)
    return sum(_coefficients(polynomial), ZERO)


def _roots(polynomial: Any) -> list[Any]:
    roots: list[Any] = []
    for factor, _ in polynomial.numer().factor()[1]:
        coefficients = tuple(map(int, factor.coeffs()))
        if factor.degree() == 1:
            roots.append(mpq(-coefficients[0], coefficients[1]))
        elif factor.degree() > 2:
            roots += (_Field(factor, i).root for i in range(len(_real_roots_of(coefficients))))
        elif factor.discriminant() > 0:
            roots += (_Field(factor, 0).root, _Field(factor, 1).root)
    return roots


def _identified(polynomial: Any, ball: Callable[[int], Any]) -> Any:
    """The root of the polynomial that lies in all these ever smaller balls."""
    roots, bits = _roots(polynomial), _BITS
    while len(roots) > 1:
        near = ball(bits)
        with working_precision(bits):
            balls = [
                r.ball(bits) if isinstance(r, Element) else flint.arb(_polynomial_of(r))
                for r in roots
            ]
        roots = [r for r, own in zip(roots, balls, strict=True) if own.overlaps(near)]
        bits *= 4
    return roots[0]


def _norm(field: _Field, coefficients: Sequence[Any]) -> Any:
    """A rational polynomial that has every root of one whose coefficients are in the field."""
    terms: Any = {
        (i, j): c
        for j, number in enumerate(coefficients)
        for i, c in enumerate(flint.fmpq_poly(_polynomial_of(number)).coeffs())
    }
    modulus = _PLANE.from_dict({(i, 0): c for i, c in enumerate(field.modulus.coeffs())})
    norm = modulus.resultant(_PLANE.from_dict(terms), "t").to_dict()
    return flint.fmpq_poly([norm.get((0, j), 0) for j in range(max(norm)[1] + 1)])


@lru_cache(maxsize=256)
def _joined(
    one: tuple[tuple[int, ...], int], other: tuple[tuple[int, ...], int]
) -> tuple[Any, Any]:
    """The roots α of p and β of q, in one field: that of θ = β + k·α, for nearly any k.

    α is a common root of p(t) and q(θ - k·t). If it is the only one, Euclid's algorithm finds it.
    """
    alpha, beta = root_of(*one), root_of(*other)
    for k in count(1):

        def ball(bits: int, k: int = k) -> Any:
            first, second = alpha.ball(bits), beta.ball(bits)
            with working_precision(bits):
                return second + k * first

        theta = _identified(_norm(alpha._field, _substituted(other[0], -k * alpha, 1)), ball)
        common = _gcd(list(map(mpq, one[0])), _substituted(other[0], theta, -k))
        if len(common) == 2:
            root = -common[0] / common[1]
            return root, theta - k * root
    raise AssertionError


def _gcd(a: list[Any], b: list[Any]) -> list[Any]:
    """Euclid's algorithm on two polynomials over a field, each given from its constant up."""
    while b:
        check_the_time()
        while len(a) >= len(b):
            factor, shift = a[-1] / b[-1], len(a) - len(b)
            a = a[:shift] + [u - factor * v for u, v in zip(a[shift:], b, strict=True)]
            while a and not a[-1]:
                a.pop()
        a, b = b, a
    return a


def _substituted(coefficients: Sequence[int], offset: Any, slope: int) -> list[Any]:
    """The coefficients in t of the polynomial at offset + slope·t."""
    result: list[Any] = []
    for c in reversed(coefficients):
        result = [
            u * offset + v * slope for u, v in zip([*result, ZERO], [ZERO, *result], strict=True)
        ]
        result[0] += c
    return result
