"""The wording of a problem's distance and scales."""

from collections.abc import Iterator

from exactloc.geometry.kernel.primitives import point_text
from exactloc.geometry.kernel.rings import Ring
from exactloc.model.problem import Problem
from exactloc.present.text.words import DIGITS, WIDTH, counted, value_text, wrapped

PROJECTED_AXES = (
    "the distance's axes are those of the projection, and need not point east and north"
)

_MOST_VERTICES_SHOWN = 8

_NAMED = {"rectilinear": "rectilinear, |dx| + |dy|", "chebyshev": "Chebyshev, max(|dx|, |dy|)"}


def kind_of(distance: str | Ring) -> str:
    return distance if isinstance(distance, str) else "polygonal"


def adjectives(problem: Problem) -> str:
    """Such as "squared" or "scaled Chebyshev", to stand before "distances"."""
    kind = kind_of(problem.distance).replace("chebyshev", "Chebyshev")
    return "scaled " * bool(problem.scales) + kind


def rounding_note(problem: Problem) -> str:
    sums = f"Values are sums of {adjectives(problem)} distances, and lower is better."
    rounded = "Decimals are rounded; --json is exact."
    return (" " if len(f"{sums} {rounded}") <= WIDTH else "\n").join([sums, rounded])


def distance_lines(problem: Problem) -> Iterator[str]:
    """Nothing for squared distances."""
    if (distance := problem.distance) == "squared":
        return
    words = _NAMED[distance] if isinstance(distance, str) else _ball(distance)
    yield from wrapped(f"Distance: {words}.")
    if problem.scales:
        least, most = value_text(min(problem.scales)), value_text(max(problem.scales))
        span = least if least == most else f"from {least} to {most}"
        yield from wrapped(
            f"Scales: each site's distance is multiplied by its scale, {span}. Readings, "
            '"nearest" and "farthest" go by that product.'
        )
    if problem.projection:
        yield f"{PROJECTED_AXES.capitalize()}."


def _ball(ball: Ring) -> str:
    shown = ", ".join(point_text(vertex, DIGITS) for vertex in ball[:_MOST_VERTICES_SHOWN])
    shown += " ..." * (len(ball) > _MOST_VERTICES_SHOWN)
    return f"polygonal, from each site, by a unit ball of {counted(len(ball), 'vertex')}: {shown}"
