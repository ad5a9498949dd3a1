"""An answer or an enclosure as a notebook shows it above the summary, drawn without matplotlib."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from exactloc.geometry.approximate.thumbnail import ThumbnailLayer, land, thumbnail
from exactloc.geometry.approximate.thumbnail_sets import layer_of
from exactloc.geometry.kernel.rings import Ring
from exactloc.geometry.sets.pointset import parts_of
from exactloc.model.problem import Problem
from exactloc.present.maps.framing import frame
from exactloc.present.maps.scene import MAY_BE_EFFICIENT, MAY_BE_OPTIMAL, PLATEAU, Scene, ShownSet
from exactloc.present.maps.sites import mapped_groups

_MOST_SITES = 1000
_MOST_VERTICES = 5000
"""Of lines and areas. More would be too many for a thumbnail, and leave it with no map at all."""
_BLUE, _PALE_BLUE, _ORANGE, _PALE_ORANGE = "#0072B2", "#9CCBEA", "#E69F00", "#F8DFA6"
_GREY, _GREEN, _PURPLE, _PALE_PURPLE = "#4A4A4A", "#008837", "#7B3294", "#7B329433"

_Keyed: TypeAlias = tuple[str, list[ThumbnailLayer]]
"""Layers, after their words in the key."""


def small_map(scene: Scene) -> str:
    """SVG, or nothing if the scene is too intricate for a thumbnail."""
    problem = scene.problem
    keyed = [*_areas(scene), *_sites(problem), _optima(scene)]
    layers = [*_ground(problem), *(layer for _, own in keyed for layer in own)]
    key = [words for words, _ in keyed]
    framed = frame(scene)
    if problem.ground:
        key.append("pink: forbidden")
    if not all(map(framed.view.holds, framed.land.corners())):
        key.append("outlying parts are out of view")
    caption = "; ".join(key if scene.is_exact else ["an enclosure", *key])
    return thumbnail(layers, caption, framed.view.corners()) or ""


def _areas(scene: Scene) -> Iterator[_Keyed]:
    """What may be broad, and so goes under the sites."""
    if plateaus := [own.where for own in scene.optima if own.plateau]:
        yield f"pale orange: {PLATEAU}", [_boxes(where, _PALE_ORANGE) for where in plateaus]
    if scene.pareto and scene.is_exact:
        yield f"blue: {scene.words.pareto}", [layer_of(parts_of(scene.pareto.locations), _BLUE)]
    elif scene.pareto:
        listed = ThumbnailLayer(_BLUE, "none", 0.7, dots=scene.pareto.locations.points)
        yield f"blue: {MAY_BE_EFFICIENT}", [_boxes(scene.pareto, _PALE_BLUE), listed]


def _sites(problem: Problem) -> Iterator[_Keyed]:
    groups = mapped_groups(problem)
    rings = [ring for group in groups for ring in group.rings]
    lines = [line for group in groups for line in group.lines]
    if rings or lines:
        yield _shapes(rings, lines)
    dots = list(dict.fromkeys(place.point for group in groups for place in group.dots))
    if 0 < len(dots) <= _MOST_SITES:
        width = 1.5 if len(dots) <= 40 else 0.7
        yield "grey: sites", [ThumbnailLayer(_GREY, "none", width, dots=dots)]
    if 0 < len(problem.existing) <= _MOST_SITES:
        hollow = ThumbnailLayer(_GREEN, "none", 3.2, hollow_dots=problem.existing)
        yield "green: existing facilities", [hollow]


def _shapes(rings: Sequence[Ring], lines: Sequence[Ring]) -> _Keyed:
    """A long one keeps only every so many of its vertices."""
    runs = [*rings, *lines]
    if len(runs) > _MOST_SITES:
        return "too many lines and areas to draw", []
    step = 1 + sum(map(len, runs)) // _MOST_VERTICES

    def thinned(own: Sequence[Ring]) -> list[Ring]:
        return [(*run[:: min(step, 1 + len(run) // 8)], run[-1]) for run in own]

    layer = ThumbnailLayer(_PURPLE, _PALE_PURPLE, 0.8, thinned(rings), thinned(lines))
    return "purple: lines and areas", [layer]


def _optima(scene: Scene) -> _Keyed:
    layers = [_boxes(own.where, _ORANGE) for own in scene.optima if not own.plateau]
    layers += (layer_of(parts_of(own.where.locations), _ORANGE) for own in scene.optima)
    return "orange: best places" if scene.is_exact else f"orange: {MAY_BE_OPTIMAL}", layers


def _ground(problem: Problem) -> list[ThumbnailLayer]:
    if problem.is_on_the_plane:
        return []
    return [ThumbnailLayer("#A98579", "#DDC3BA", 0.4, problem.ground), land(problem.region.rings)]


def _boxes(shown: ShownSet, colour: str) -> ThumbnailLayer:
    """They are outlined as boldly as a line, so that a thin tube or a speck shows."""
    rings = [ring for polygon in shown.wide_boxes for ring in polygon]
    return ThumbnailLayer(colour, colour, 3.5, rings, lines=[(*ring, ring[0]) for ring in rings])
