"""The ways in which an answer and an enclosure draw themselves."""

import html
from typing import Any, cast

from exactloc.files import FilePath
from exactloc.model.enclosed import Enclosed
from exactloc.model.solution import Solution


class Drawable:
    """To be mixed into a `Solution` or an `Enclosed`."""

    def plot(self, axes: Any = None, *, loci: bool | None = None, title: str | None = None) -> Any:
        """Draw the map and, for two criteria, the trade-off curve. Gives the matplotlib figure.

        `axes` is one Axes for the map, or a pair for the map and the curve. By default a new
        figure is made. `loci` draws the edges' loci under the curve; by default, only for few
        sites and a short outline. `title` replaces the figure's own.
        """
        from exactloc.present.figure.plot import plot  # matplotlib is slow to import

        return plot(self._result, axes, loci=loci, title=title)

    def page(self, path: FilePath | None = None, *, title: str | None = None) -> str:
        """The HTML of the page to explore it on, which a notebook shows as that page.

        It is also written to `path`, if one is given.
        """
        from exactloc.present.page.document import page  # shapely is slow to import

        return page(self._result, title=title, path=path)

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """The optima and the Pareto sets, or the bounds on them, as a GeoJSON FeatureCollection."""
        from exactloc.present.gis.geojson import feature_collection  # shapely is slow to import

        return feature_collection(self._result)

    def _repr_html_(self) -> str:
        from exactloc.present.maps.scenes import scene_of
        from exactloc.present.maps.small_map import small_map  # numpy is slow to import

        return f"{small_map(scene_of(self._result))}<pre>{html.escape(str(self))}</pre>"

    @property
    def _result(self) -> Solution | Enclosed:
        return cast(Solution | Enclosed, self)
