"""The subdivision, where it is sparse enough to draw."""

from exactloc.cells.subdivision import Subdivision, subdivide
from exactloc.errors import LimitError
from exactloc.present.maps.scene import Scene

MOST_SITES_FOR_THE_GRAPH = 16
"""With more, ∂V would be a grey wash."""
MOST_RAYS_FOR_THE_GRAPH = 64


def small_graph(scene: Scene) -> Subdivision | None:
    """A gauge's contours are straight, so it has no L. Euclidean distance has no cells at all."""
    problem = scene.problem
    if not problem.has_cells:
        return None
    sites = len({(p.point, p.scale) for group in problem.counted for p in group.places})
    rays = sites * problem.metric.sectors
    if sites > MOST_SITES_FOR_THE_GRAPH or rays > MOST_RAYS_FOR_THE_GRAPH:
        return None
    has_l = not problem.metric.is_flat and scene.pareto is not None and len(scene.optima) <= 4
    try:
        return subdivide(problem, tangency_lines=has_l)
    except LimitError:  # each of many groups has cuts of its own
        return None
