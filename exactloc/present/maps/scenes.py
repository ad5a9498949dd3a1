"""The scene of an exact answer, or of an enclosure."""

from dataclasses import replace

from exactloc.geometry.sets.pointset import PointSet
from exactloc.model.enclosed import Enclosed, EnclosedWithLand
from exactloc.model.solution import Solution
from exactloc.present.maps.scene import Scene, ShownOptimum, ShownSet


def scene_of(result: Solution | Enclosed) -> Scene:
    if isinstance(result, Enclosed):
        from exactloc.present.maps.enclosed_scene import enclosed_scene  # shapely is slow to import

        scene = enclosed_scene(result)
        if isinstance(result, EnclosedWithLand):
            return replace(scene, suitable=ShownSet(PointSet(), result.land))
        return scene
    return Scene(
        result.problem,
        is_exact=True,
        optima=[ShownOptimum(own.value, ShownSet(own.locations)) for own in result.optima],
        pareto=None if result.pareto is None else ShownSet(result.pareto),
        front=result.front,
        weak_pareto=ShownSet(result.weak_pareto) if result.weak_pareto else None,
        paths=result.paths,
    )
