"""The paper's distance: the square of the Euclidean one."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from gmpy2 import mpq

from exactloc.exact.quadratic import Exact
from exactloc.exact.surd import root_at_most
from exactloc.geometry.kernel.affine import Affine
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Point, Vertex, squared_distance
from exactloc.model.distances.distance import Distance, Tangents, Wording

if TYPE_CHECKING:
    from exactloc.exact.reals import Precision, Reals


class Squared(Distance):
    """It has one sector, the whole plane."""

    stated = name = "squared"
    wording = Wording(
        adjective="squared",
        definition="squared, dx² + dy²",
        term="squared distance",
        average="rms",
        average_in_full="root mean square (rms)",
    )
    is_default = True
    format_version = 1
    power = 2
    takes_scales = False
    is_one_form = True

    def between(self, site: Vertex, point: Point[Exact]) -> Exact:
        return squared_distance(site, point)

    def change_at_most(self, site: Vertex, point: Vertex, step: mpq) -> mpq:
        """From r² to (r + step)²."""
        return (2 * root_at_most(squared_distance(site, point)) + step) * step

    def in_reals(self, dx: Reals, dy: Reals, precision: Precision) -> Reals:
        squares: Reals = dx * dx + dy * dy
        return squares

    def tangents(self, dx: Reals, dy: Reals, precision: Precision) -> Tangents:
        return Tangents(self.in_reals(dx, dy, precision), 2 * dx, 2 * dy)

    def swing(self, tangents: Tangents, half: Reals) -> Any:
        return (abs(tangents.gx) + abs(tangents.gy) + 2 * half) * half

    def sector_of(self, site: Vertex, point: Vertex) -> int:
        return 0

    def form(self, site: Vertex, sector: int) -> Form:
        return Form.distance_from(site)

    def walls(self, site: Vertex, sector: int) -> list[Affine]:
        return []

    def __reduce__(self) -> str:
        return "SQUARED"


SQUARED = Squared()
