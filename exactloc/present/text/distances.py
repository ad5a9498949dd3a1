"""The wording of a problem's distance and scales."""

from collections.abc import Iterator

from exactloc.model.problem import Problem
from exactloc.present.text.words import WIDTH, value_text, wrapped

PROJECTED_AXES = (
    "the distance's axes are those of the projection, and need not point east and north"
)


def adjectives(problem: Problem) -> str:
    """Such as "squared" or "scaled Chebyshev", to stand before "distances"."""
    adjective = problem.metric.wording.adjective
    return f"scaled {adjective}" if problem.scales else adjective


def on_decimals(problem: Problem) -> str:
    if problem.has_cells:
        return "Decimals are rounded; --json is exact."
    return "Decimals are rounded; comparisons are exact."


def rounding_note(problem: Problem) -> str:
    sums = f"Values are sums of {adjectives(problem)} distances, and lower is better."
    rounded = on_decimals(problem)
    on_one_line = f"{sums} {rounded}"
    return on_one_line if len(on_one_line) <= WIDTH else f"{sums}\n{rounded}"


def on_plain_distance(problem: Problem) -> Iterator[str]:
    """A hint, where squares change the answer: a criterion that counts one inhabitant is spared."""
    if problem.metric.power > 1 and any(o.weights.only_rank is None for o in problem.objectives):
        yield "Squares weigh long trips more. For plain mileage, give --distance euclidean."


def distance_lines(problem: Problem) -> Iterator[str]:
    """Nothing for squared distances, unless there are existing facilities."""
    if problem.existing:
        yield from wrapped(
            f"Existing facilities: {len(problem.existing):,}. Each site counts its distance to the "
            "nearest facility, old or new."
        )
    if problem.shapes:
        count = sum(shape is not None for shape in problem.shapes)
        yield f"Lines and areas: {count:,} of the sites. Each is as far as its nearest point."
    if problem.metric.is_default:
        return
    yield from wrapped(f"Distance: {problem.metric.wording.definition}.")
    if problem.scales:
        least, most = value_text(min(problem.scales)), value_text(max(problem.scales))
        span = least if least == most else f"from {least} to {most}"
        yield from wrapped(
            f"Scales: each site's distance is multiplied by its scale, {span}. Readings, "
            '"nearest" and "farthest" go by that product.'
        )
    if problem.projection and problem.metric.has_axes:
        yield f"{PROJECTED_AXES.capitalize()}."
