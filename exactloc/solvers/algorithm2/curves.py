"""The curves that falling arcs lie on in the (F, G) plane, and where two of them meet.

Two of these curves meet at the roots of one quadratic, which is why no answer of Algorithm 2 needs
more than one square root. To see that, let A and B be the sums of the two criteria's weights, and
put H = B·F - A·G. The terms in |x|² cancel, so H is affine on every cell.

If H is constant along an edge, the edge's image is straight. If not, H can serve as the parameter
along the edge, and F and G are quadratics in H. The image is then on a parabola whose axis has the
direction (A, B). All the parabolas have that same parameter, so two of them meet at those H for
which their two quadratics agree.
"""

from gmpy2 import mpq

from exactloc.exact.quadratic import Quadratic, roots
from exactloc.exact.surd import ONE, ZERO, Number
from exactloc.geometry.kernel.primitives import as_vertex
from exactloc.geometry.parts.kinds import Segment
from exactloc.model.front import FrontCurve, Values
from exactloc.solvers.algorithm2.loci import FallingArc


def line(slope: mpq, offset: mpq) -> FrontCurve:
    """G = slope·F + offset."""
    return FrontCurve(Quadratic(ZERO, ONE, ZERO), Quadratic(ZERO, slope, offset))


def curve_of(arc: FallingArc) -> FrontCurve:
    """The arc's curve, in a parameter that makes arcs on one curve give equal values."""
    if isinstance(arc.shape, Segment):
        p, q = as_vertex(arc.shape.start), as_vertex(arc.shape.end)
        f, g = arc.f.along(p, q), arc.g.along(p, q)
        rate, at_start = _h(f, g)
        if rate:  # the new parameter is H or -H, whichever rises with F
            slope, offset = 1 / abs(rate), -at_start / rate
            return FrontCurve(f.substituted(slope, offset), g.substituted(slope, offset))
    slope = (arc.end.g - arc.start.g) / (arc.end.f - arc.start.f)
    return line(slope, arc.start.g - slope * arc.start.f)


def meetings(one: FrontCurve, other: FrontCurve) -> list[Values]:
    """The isolated common points of two curves, touching ones included, by rising F."""
    if _is_straight(one):
        one, other = other, one
    if _is_straight(other):  # put one's F and G into G = slope·F + offset
        _, slope, offset = other.g
        a, b, c = (v - slope * u for u, v in zip(one.f, one.g, strict=True))
        found = roots(a, b, c - offset)
    else:
        flip = _h(*one)[0] * _h(*other)[0]  # where H is equal, other's parameter is flip·t
        # Equal H and equal F imply equal G, unless A is 0. Then G is the one to compare.
        ours, theirs = (one.f, other.f) if one.f.a else (one.g, other.g)
        gap = (u - v for u, v in zip(ours, theirs.substituted(flip, ZERO), strict=True))
        found = [t for t in roots(*gap) if _is_on_the_branch(other, flip * t)]
    return [(one.f.at(t), one.g.at(t)) for t in found if _is_on_the_branch(one, t)]


def _is_on_the_branch(curve: FrontCurve, t: Number) -> bool:
    """A curve is only that half of its parabola on which F rises."""
    return 2 * curve.f.a * t + curve.f.b >= 0


def _is_straight(curve: FrontCurve) -> bool:
    return not (curve.f.a or curve.g.a)


def _h(f: Quadratic, g: Quadratic) -> tuple[mpq, mpq]:
    """The slope and the intercept of H, scaled so that the first of A and B that is not 0 is 1."""
    scale = f.a or g.a or ONE
    return (g.a * f.b - f.a * g.b) / scale, (g.a * f.c - f.a * g.c) / scale
