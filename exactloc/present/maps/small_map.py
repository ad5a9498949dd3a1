"""An answer or an enclosure as a notebook shows it above the summary, drawn without matplotlib."""

from exactloc.geometry.approximate.thumbnail import ThumbnailLayer, land, thumbnail
from exactloc.geometry.approximate.thumbnail_sets import layer_of
from exactloc.geometry.sets.pointset import parts_of
from exactloc.model.problem import Problem
from exactloc.present.maps.framing import frame
from exactloc.present.maps.scene import MAY_BE_EFFICIENT, MAY_BE_OPTIMAL, Scene, ShownSet
from exactloc.present.measuring.nearby import inhabited_sites

_MOST_SITES = 1000
_BLUE, _PALE_BLUE, _ORANGE = "#0072B2", "#9CCBEA", "#E69F00"


def small_map(scene: Scene) -> str:
    """SVG, or nothing if the scene is too intricate for a thumbnail."""
    problem = scene.problem
    key = ["orange: optima" if scene.is_exact else f"orange: {MAY_BE_OPTIMAL}"]
    layers = _ground(problem)
    if scene.pareto and scene.is_exact:
        layers.append(layer_of(parts_of(scene.pareto.locations), _BLUE))
        key.insert(0, "blue: Pareto set")
    elif scene.pareto:
        listed = ThumbnailLayer(_BLUE, "none", 0.7, dots=scene.pareto.locations.points)
        layers += [_boxes(scene.pareto, _PALE_BLUE), listed]
        key.insert(0, f"blue: {MAY_BE_EFFICIENT}")
    sites = inhabited_sites(problem)
    if len(sites) <= _MOST_SITES:
        layers.append(
            ThumbnailLayer("#4A4A4A", "none", 1.5 if len(sites) <= 40 else 0.7, dots=sites)
        )
        key.append("grey: sites")
    for _, where in scene.optima:
        layers += [_boxes(where, _ORANGE), layer_of(parts_of(where.locations), _ORANGE)]
    framed = frame(scene)
    if problem.ground:
        key.append("pink: forbidden")
    if not all(map(framed.view.holds, framed.land.corners())):
        key.append("remote parts are out of view")
    caption = "; ".join(key if scene.is_exact else ["an enclosure", *key])
    return thumbnail(layers, caption, framed.view.corners()) or ""


def _ground(problem: Problem) -> list[ThumbnailLayer]:
    if problem.is_on_the_plane:
        return []
    return [ThumbnailLayer("#A98579", "#DDC3BA", 0.4, problem.ground), land(problem.region.rings)]


def _boxes(shown: ShownSet, colour: str) -> ThumbnailLayer:
    """They are outlined as boldly as a line, so that a thin tube or a speck shows."""
    rings = [ring for polygon in shown.wide_boxes for ring in polygon]
    return ThumbnailLayer(colour, colour, 3.5, rings, lines=[(*ring, ring[0]) for ring in rings])
