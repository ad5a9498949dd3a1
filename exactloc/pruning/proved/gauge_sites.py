"""The places' distances in floats, for a gauge: each a scale times the greatest of some
products."""

import math

import numpy as np
from gmpy2 import mpq

from exactloc.boxes.arrays import Coordinates, Exacts, Floats, Indices
from exactloc.exact.surd import ZERO
from exactloc.geometry.kernel.form import Form
from exactloc.model.inhabitants import Inhabitants
from exactloc.pruning.proved import allowances
from exactloc.pruning.proved.float_sites import Bends, FloatSites, View
from exactloc.pruning.proved.squares import Squares


class GaugeSites(FloatSites):
    """Normals and scales are each divided, exactly, by their greatest size, and then rounded."""

    def __init__(self, group: Inhabitants, exact: Coordinates, points: Floats) -> None:
        super().__init__(group, exact, points)
        normals = np.array(self.distance.normals, object).T
        self.steepest = np.abs(normals).max()
        self._normals: Floats = (normals / self.steepest).astype(float)
        self._fraction = mpq(1, math.lcm(*(int(value.denominator) for value in normals.flat)))
        self._whole_normals = np.vectorize(int, [object])(normals / self._fraction)
        self._exact_scales, self._scales = None, np.ones(len(self.population))
        if group.scales:
            own = [place.scale for place in self.merged] if self.merged else group.scales
            self._exact_scales = np.fromiter(own, object, len(own))
            self._scales = (self._exact_scales / max(own)).astype(float)
            self.steepest *= max(own)

    def _at_centres(self, squares: Squares, sites: Indices) -> tuple[Floats, Floats, Indices]:
        """The centres' offsets from the sites, their gauges, and the sectors that they are in."""
        offsets = np.array(squares[:2])[:, :, None] - self.points.take(sites, axis=1)
        top, sectors = np.full(sites.shape, -np.inf), np.zeros(sites.shape, np.intp)
        for sector, (a, b) in enumerate(self._normals.T):
            height = a * offsets[0] + b * offsets[1]
            np.putmask(sectors, height > top, sector)
            np.maximum(top, height, out=top)
        return offsets, top, sectors

    def seen_from(self, squares: Squares, sites: Indices) -> View:
        _, top, sectors = self._at_centres(squares, sites)
        scales = self._scales.take(sites)
        return self.view_of(
            squares, sites, scales * top, scales * self._normals.take(sectors, axis=1)
        )

    def bends_in(self, squares: Squares, sites: Indices) -> Bends:
        """Another sector may meet the box only if its form can reach the centre's there."""
        offsets, top, sectors = self._at_centres(squares, sites)
        own_normal = self._normals.take(sectors, axis=1)
        radius = squares.radius(self.radii.take(sites).max(axis=1))
        own_height = top - 2 * allowances.for_distance(radius, 1)[:, None]
        rays = np.zeros(sites.shape, np.intp)
        lift, turn = np.zeros(sites.shape), np.zeros(own_normal.shape)
        for sector, normal in enumerate(self._normals.T):
            change = np.abs(own_normal - normal[:, None, None])
            excess = normal[0] * offsets[0] + normal[1] * offsets[1] - own_height
            excess += squares.reach * (change[0] + change[1])
            meets = (excess >= 0) & (sectors != sector)
            mask = meets.astype(np.intp)  # multiplying by it is twice as quick as choosing by it
            rays += mask
            np.maximum(lift, excess * mask, out=lift)
            np.maximum(turn, change * mask, out=turn)
        scales = self._scales.take(sites)
        return Bends(sectors, rays, scales * lift, scales * turn)

    def coefficients(self, terms: Indices) -> tuple[Floats, Floats, Floats]:
        sites, sectors = np.divmod(terms, self.distance.sectors)
        x, y = self.points.take(sites, axis=1)
        bx, by = self._scales.take(sites) * self._normals.take(sectors, axis=1)
        return bx, by, -(bx * x + by * y)

    def exact_form(self, terms: Indices, weights: Exacts) -> Form:
        sites, sectors = np.divmod(terms, self.distance.sectors)
        if self._exact_scales is not None:
            weights = weights * self._exact_scales[sites]
        x, y = self.exact[:, sites].astype(object)
        bx, by = weights * self._whole_normals[:, sectors]
        sums = bx.sum(), by.sum(), -(bx.dot(x) + by.dot(y))
        return Form(ZERO, *(self._fraction * total for total in sums))
