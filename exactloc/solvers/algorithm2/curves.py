"""The curves that arcs lie on in the (F, G) plane, and where two of them meet.

With A and B the sums of the two criteria's weights, H = B·F - A·G is affine on every cell. So
on an edge H is either constant, and the image is straight, or a parameter in which F and G are
quadratics. All those parabolas have the axis (A, B), and two of them meet where one quadratic
in H vanishes. That is why no answer needs more than one square root.
"""

from gmpy2 import mpq

from exactloc.exact.quadratic import Quadratic, roots
from exactloc.exact.surd import ONE, ZERO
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
    if _is_straight(other):
        _, slope, offset = other.g
        a, b, c = (v - slope * u for u, v in zip(one.f, one.g, strict=True))
        found = roots(a, b, c - offset)
    else:
        flip = _h(*one)[0] * _h(*other)[0]  # where H is equal, other's parameter is flip·t
        which = 0 if one.f.a else 1  # equal H and equal F imply equal G, unless A is 0
        twin = other[which].substituted(flip, ZERO)
        found = roots(*(u - v for u, v in zip(one[which], twin, strict=True)))
        found = [t for t in found if 2 * other.f.a * flip * t + other.f.b >= 0]
    return [(one.f.at(t), one.g.at(t)) for t in found if 2 * one.f.a * t + one.f.b >= 0]


def _is_straight(curve: FrontCurve) -> bool:
    return not (curve.f.a or curve.g.a)


def _h(f: Quadratic, g: Quadratic) -> tuple[mpq, mpq]:
    """The slope and the intercept of H, scaled so that the first of A and B that is not 0 is 1."""
    scale = f.a or g.a or ONE
    return (g.a * f.b - f.a * g.b) / scale, (g.a * f.c - f.a * g.c) / scale
