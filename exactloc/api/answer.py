"""A solution that can describe and draw itself."""

import html
from dataclasses import dataclass
from typing import Any

from exactloc.exact.surd import Number
from exactloc.model.readings import readings_of
from exactloc.model.solution import Solution
from exactloc.present.text.summary import summary


@dataclass(frozen=True, repr=False)
class Answer(Solution):
    """The solution of a problem. Answers are equal if their problems, optima and sets are."""

    def summary(self, *, full: bool = False) -> str:
        """What `exactloc solve` prints. `full` lists every part of every set, as --all does."""
        return summary(self, full=full)

    def readings(self, point: object = None) -> tuple[Number | None, ...]:
        """The distance that each criterion's optimum stands for, or its value at a point.

        They are exact, and in the problem's unit of length. An equity criterion has None. The
        point is in the problem's own coordinates; `projection.from_lonlat` converts degrees.
        """
        values = [o.value for o in self.optima] if point is None else self.problem.values(point)
        return readings_of(self.problem.objectives, values)

    def plot(self, axes: Any = None, *, loci: bool | None = None) -> Any:
        """Draw the map and, for two criteria, the trade-off curve. Gives the matplotlib figure.

        `axes` is one Axes for the map, or a pair for the map and the curve. By default a new
        figure is made. `loci` draws the edges' loci under the curve; by default, only for few
        sites and a short outline.
        """
        from exactloc.present.figure.plot import plot  # matplotlib is slow to import

        return plot(self, axes, loci=loci)

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """The optima and the Pareto sets as a GeoJSON FeatureCollection."""
        from exactloc.present.geojson import feature_collection

        return feature_collection(self)

    def __str__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        from exactloc.present.maps.small_map import small_map  # numpy is slow to import

        return f"{small_map(self)}<pre>{html.escape(str(self))}</pre>"
