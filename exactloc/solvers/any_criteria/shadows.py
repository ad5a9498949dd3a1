"""Step 2: the shadows, the only curves across which a verdict can change.

Let x be in one piece and y in another, and put w = |y|² - |x|². A criterion has one A on every
piece, so F(y) - F(x) = A·w + (affine in y) - (affine in x). For y on a caster, the ties on its
criteria are then linear equations. Either they give y and w as affine functions of x, and the
shadow is the conic on which w really is |y|² - |x|²; or they are dependent, and the shadow is the
line on which they are consistent. It counts only where y is on the caster and no worse than x.
"""

from collections.abc import Iterator, Sequence

from gmpy2 import mpq

from exactloc.exact.surd import ONE
from exactloc.geometry.conic.conics import Conic
from exactloc.geometry.conic.curves import Curve
from exactloc.geometry.conic.tracing import zeros_in
from exactloc.geometry.kernel.affine import Affine
from exactloc.geometry.kernel.primitives import Location
from exactloc.geometry.planar.convex import clip
from exactloc.solvers.any_criteria.casters import Caster, Forms, Piece


class Shadow:
    """What a caster, whose piece has these forms, casts on any other piece."""

    def __init__(self, caster: Caster, forms: Forms) -> None:
        self._caster, self._forms = caster, forms
        rows = [
            [forms[q].a, *(forms[q].bx * x + forms[q].by * y for x, y in caster.axes)]
            for q in caster.tied
        ]
        self._unknowns, dependencies = _solved(rows)
        self._dependency = dependencies[0] if dependencies else None
        self._walls = [w for w in caster.walls if not all(map(w.at, caster.shape))]
        self.is_needed = not dependencies or (
            len(dependencies) == 1 and (min(dependencies[0]) > 0 or max(dependencies[0]) < 0)
        )
        """Dependent criteria cast only if a positive sum of them is constant, and no fewer are."""

    def on(self, target: Piece) -> Iterator[Curve | Location]:
        (shape, theirs), ours, caster = target, self._forms, self._caster
        ox, oy = caster.shape[0]
        rest = [
            Affine(
                theirs[q].bx,
                theirs[q].by,
                theirs[q].c - ours[q].c - ours[q].bx * ox - ours[q].by * oy,
            )
            for q in caster.tied
        ]
        if self._dependency is not None and _sum(rest, self._dependency).is_constant():
            return  # the line is nowhere, or is the whole piece, and so divides nothing
        w, *steps = (None if row is None else _sum(rest, row) for row in self._unknowns)
        x, y = Affine(c=ox), Affine(c=oy)
        if self._dependency is None or (w is None and None not in steps):  # so y is known
            for step, (dx, dy) in zip(filter(None, steps), caster.axes, strict=True):
                x, y = x.plus(step, dx), y.plus(step, dy)
            shape = clip(shape, self._range(theirs, x, y, w))
        if shape and self._dependency is not None:
            yield from zeros_in(shape, Conic.flat(_sum(rest, self._dependency)))
        elif shape and w is not None:
            conic = Conic(
                x.bx * x.bx + y.bx * y.bx - 1,
                2 * (x.bx * x.by + y.bx * y.by),
                x.by * x.by + y.by * y.by - 1,
                2 * (x.bx * x.c + y.bx * y.c) - w.bx,
                2 * (x.by * x.c + y.by * y.c) - w.by,
                x.c * x.c + y.c * y.c - w.c,
            )
            yield from zeros_in(shape, conic)

    def _range(self, theirs: Forms, x: Affine, y: Affine, w: Affine | None) -> Iterator[Affine]:
        """Affine functions that must be at most 0. Without w, those that need it are left out."""
        for bx, by, c in self._walls:
            yield Affine(c=c).plus(x, bx).plus(y, by)
        for q, ((a, bx, by, c), their) in enumerate(zip(self._forms, theirs, strict=True)):
            if q not in self._caster.tied and (w is not None or not a):
                excess = Affine(-their.bx, -their.by, c - their.c).plus(x, bx).plus(y, by)
                yield excess if w is None else excess.plus(w, a)


def _sum(forms: Sequence[Affine], factors: Sequence[mpq]) -> Affine:
    total = Affine()
    for form, factor in zip(forms, factors, strict=True):
        total = total.plus(form, factor)
    return total


def _solved(rows: list[list[mpq]]) -> tuple[list[list[mpq] | None], list[list[mpq]]]:
    """Gauss-Jordan. For each unknown, the combination of the equations that gives it, if it has a
    pivot; and the combinations in which every unknown cancels."""
    width = len(rows[0])
    left = [[*row, *(ONE * (i == j) for j in range(len(rows)))] for i, row in enumerate(rows)]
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
