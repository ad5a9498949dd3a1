"""The scene of an exact answer, or of an enclosure."""

from exactloc.model.enclosed import Enclosed
from exactloc.model.solution import Solution
from exactloc.present.maps.scene import Scene, ShownOptimum, ShownSet


def scene_of(result: Solution | Enclosed) -> Scene:
    if isinstance(result, Enclosed):
        from exactloc.present.maps.enclosed_scene import enclosed_scene  # shapely is slow to import

        return enclosed_scene(result)
    return Scene(
        result.problem,
        is_exact=True,
        optima=[ShownOptimum(own.value, ShownSet(own.locations)) for own in result.optima],
        pareto=None if result.pareto is None else ShownSet(result.pareto),
        front=result.front,
        weak_pareto=ShownSet(result.weak_pareto) if result.weak_pareto else None,
        paths=result.paths,
    )
