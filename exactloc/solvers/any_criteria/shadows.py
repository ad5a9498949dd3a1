"""Step 2: the shadows, which are the only curves across which a verdict can change.

The shadow of a caster is the set of those x that tie, on the caster's criteria, with some point y
of the caster that is no worse on the others.

To find it, put w = |y|² - |x|². A criterion has the same A on every piece, so
F(y) - F(x) = A·w + (affine in y) - (affine in x). Write y as the caster's first corner plus a step
along each of its axes. Each tie is then a linear equation in w and the steps, whose right-hand
side is affine in x. There are two cases.

- The equations are independent, and the caster is *regular*. They give y and w as affine functions
  of x, and the shadow is on the conic where w really is |y|² - |x|².
- The equations are *dependent*. The shadow is on the line where they are consistent.
"""

from collections.abc import Hashable, Iterator, Sequence
from typing import TypeAlias

from gmpy2 import mpq

from exactloc.exact.surd import ONE, ZERO
from exactloc.geometry.conic.conics import Conic
from exactloc.geometry.conic.curves import Curve
from exactloc.geometry.conic.tracing import outline, zeros_in
from exactloc.geometry.kernel.affine import Affine
from exactloc.geometry.kernel.primitives import Location
from exactloc.geometry.planar.convex import clip
from exactloc.solvers.any_criteria.casters import Caster, Forms, Piece

_MovingPoint: TypeAlias = tuple[Affine, Affine]
"""A point whose two coordinates are affine functions of x."""


class Shadow:
    """What a caster, whose piece has these forms, casts on any other piece."""

    def __init__(self, caster: Caster, forms: Forms) -> None:
        self._caster, self._forms = caster, forms
        left_sides = [
            [forms[q].a, *(forms[q].bx * x + forms[q].by * y for x, y in caster.axes)]
            for q in caster.tied
        ]
        (self._w, *steps), self._dependencies = _solved(left_sides)
        self._steps = [step for step in steps if step is not None]
        self._walls = [wall for wall in caster.walls if not all(map(wall.at, caster.shape))]
        """Those of the caster's walls that it reaches."""

    @property
    def is_needed(self) -> bool:
        """Dependent criteria cast only if a positive sum of them is constant, and no fewer are."""
        if not self._dependencies:
            return True
        factors, *others = self._dependencies
        return not others and (min(factors) > 0 or max(factors) < 0)

    @property
    def level(self) -> Hashable | None:
        """If the shadow is a whole line H(x) = H(σ): all that it depends on. Many casters share
        it."""
        if not self._dependencies or self._is_cut_short:
            return None
        corner, (factors,) = self._caster.shape[0], self._dependencies
        terms = dict(zip(self._caster.tied, (k / factors[0] for k in factors), strict=True))
        return frozenset(terms.items()), sum(
            k * self._forms[q].at(corner) for q, k in terms.items()
        )

    @property
    def _is_cut_short(self) -> bool:
        """Whether dependent ties determine y."""
        return self._w is None and len(self._steps) == len(self._caster.axes)

    def on(self, target: Piece) -> Iterator[Curve | Location]:
        (x, y), right_sides = self._caster.shape[0], []
        for q in self._caster.tied:
            ours, (_, bx, by, c) = self._forms[q], target.forms[q]
            right_sides.append(Affine(bx, by, c - ours.c - ours.bx * x - ours.by * y))
        if self._dependencies:
            return self._line(target, right_sides)
        return self._conic(target, right_sides)

    def _conic(self, target: Piece, right_sides: list[Affine]) -> Iterator[Curve | Location]:
        assert self._w is not None
        w, y = _sum(right_sides, self._w), self._tying_point(right_sides)
        if shape := clip(target.shape, self._range(target.forms, y, w)):
            yield from zeros_in(shape, _g(y, w))

    def _line(self, target: Piece, right_sides: list[Affine]) -> Iterator[Curve | Location]:
        """Too much of the line does no harm. It is cut short only if the ties determine y."""
        line = _sum(right_sides, self._dependencies[0])
        if line.is_constant():
            return  # it is nowhere, or is the whole piece, and so divides nothing
        chord = clip(target.shape, [line, -line])
        if chord and self._is_cut_short:
            chord = clip(chord, self._range(target.forms, self._tying_point(right_sides), None))
        yield from outline(chord)

    def _tying_point(self, right_sides: list[Affine]) -> _MovingPoint:
        """The y that ties with x."""
        first, second = (Affine(c=value) for value in self._caster.shape[0])
        for factors, (dx, dy) in zip(self._steps, self._caster.axes, strict=True):
            step = _sum(right_sides, factors)
            first, second = first.plus(step, dx), second.plus(step, dy)
        return first, second

    def _range(self, theirs: Forms, y: _MovingPoint, w: Affine | None) -> Iterator[Affine]:
        """The walls that keep those x whose y is on the caster, and no worse on the other criteria.

        If w is not known, the criteria that involve it are left out.
        """
        first, second = y
        for bx, by, c in self._walls:
            yield Affine(c=c).plus(first, bx).plus(second, by)
        for q, ((a, bx, by, c), their) in enumerate(zip(self._forms, theirs, strict=True)):
            if q in self._caster.tied or (a and w is None):
                continue
            excess = Affine(-their.bx, -their.by, c - their.c).plus(first, bx).plus(second, by)
            yield excess if w is None else excess.plus(w, a)


def _g(y: _MovingPoint, w: Affine) -> Conic:
    """|y|² - |x|² - w, as a polynomial in x."""
    u, v = y
    return Conic(
        xx=u.bx * u.bx + v.bx * v.bx - 1,
        xy=2 * (u.bx * u.by + v.bx * v.by),
        yy=u.by * u.by + v.by * v.by - 1,
        x=2 * (u.bx * u.c + v.bx * v.c) - w.bx,
        y=2 * (u.by * u.c + v.by * v.c) - w.by,
        c=u.c * u.c + v.c * v.c - w.c,
    )


def _sum(forms: Sequence[Affine], factors: Sequence[mpq]) -> Affine:
    total = Affine()
    for form, factor in zip(forms, factors, strict=True):
        total = total.plus(form, factor)
    return total


def _solved(rows: list[list[mpq]]) -> tuple[list[list[mpq] | None], list[list[mpq]]]:
    """Gauss-Jordan. For each unknown, the combination of the equations that gives it, if it has a
    pivot; and the combinations in which every unknown cancels."""
    width = len(rows[0])
    left = [[*row, *[ZERO] * len(rows)] for row in rows]
    for i, own in enumerate(left):  # beside each row, which combination of the equations it is
        own[width + i] = ONE
    pivots: dict[int, list[mpq]] = {}
    for column in range(width):
        if row := next((row for row in left if row[column]), None):
            left.remove(row)
            pivot = [value / row[column] for value in row]
            for other in (*left, *pivots.values()):
                other[:] = [u - other[column] * v for u, v in zip(other, pivot, strict=True)]
            pivots[column] = pivot
    unknowns = [pivots[column][width:] if column in pivots else None for column in range(width)]
    return unknowns, [row[width:] for row in left]
