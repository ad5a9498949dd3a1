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
    problem = answer.problem
    key = ["orange: optima"]
    layers = [ThumbnailLayer("#A98579", "#DDC3BA", 0.4, problem.ground), land(problem.region.rings)]
    if answer.pareto is not None:
        layers.append(layer_of(parts_of(answer.pareto), "#0072B2"))
        key.insert(0, "blue: Pareto set")
    sites = inhabited_sites(problem)
    if len(sites) <= _MOST_SITES:
        layers.append(
            ThumbnailLayer("#4A4A4A", "none", 1.5 if len(sites) <= 40 else 0.7, dots=sites)
        )
        key.append("grey: sites")
    layers += (layer_of(parts_of(optimum.locations), "#E69F00") for optimum in answer.optima)
    framed = frame(answer)
    if problem.ground:
        key.append("pink: forbidden")
    if not all(map(framed.view.holds, framed.land.corners())):
        key.append("remote parts are out of view")
    return thumbnail(layers, "; ".join(key), framed.view.corners()) or ""
