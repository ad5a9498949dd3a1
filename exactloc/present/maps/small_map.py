"""An answer as a notebook shows it above the summary, drawn without matplotlib."""

from exactloc.geometry.approximate.thumbnail import ThumbnailLayer, land, thumbnail
from exactloc.geometry.approximate.thumbnail_sets import layer_of
from exactloc.geometry.sets.pointset import parts_of
from exactloc.model.solution import Solution
from exactloc.present.maps.framing import frame
from exactloc.present.measuring.nearby import inhabited_sites

_MOST_SITES = 1000


def small_map(answer: Solution) -> str:
    """SVG, or nothing if the answer is too intricate for a thumbnail."""
    problem, key = answer.problem, ["orange: optima"]
    layers = [ThumbnailLayer("#A98579", "#DDC3BA", 0.4, problem.ground), land(problem.region.rings)]
    if answer.pareto is not None:
        layers.append(layer_of(parts_of(answer.pareto), "#0072B2"))
        key.insert(0, "blue: Pareto set")
    if len(sites := inhabited_sites(problem)) <= _MOST_SITES:
        layers.append(
            ThumbnailLayer("#4A4A4A", "none", 1.5 if len(sites) <= 40 else 0.7, dots=sites)
        )
        key.append("grey: sites")
    layers += (layer_of(parts_of(optimum.locations), "#E69F00") for optimum in answer.optima)
    framed = frame(answer)
    key += ["pink: forbidden"] * bool(problem.ground)
    key += ["remote parts are out of view"] * (
        not all(map(framed.view.holds, framed.land.corners()))
    )
    return thumbnail(layers, "; ".join(key), framed.view.corners()) or ""
