"""The trade-off curve of two criteria F and G, and the way back from it to locations."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, TypeAlias, overload

from exactloc.exact.interval import Interval
from exactloc.exact.quadratic import Quadratic
from exactloc.exact.reading import number
from exactloc.exact.surd import Number
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Point, point_text
from exactloc.geometry.parts.kinds import Area, Band, Part, Segment
from exactloc.geometry.parts.levels import on_polygon, on_segment
from exactloc.geometry.sets.canonical import union
from exactloc.geometry.sets.pointset import LONGEST_REPR, PointSet
from exactloc.pickling import set_renamed_state

Values: TypeAlias = tuple[Number, Number]
"""A point (F, G) of the objective plane."""


class FrontCurve(NamedTuple):
    """The points (f(t), g(t)) for those t at which f rises: a line, or a branch of a parabola."""

    f: Quadratic
    g: Quadratic

    def g_at(self, f: Number) -> Number:
        return self.g.at(self.f.rising_root(f))


class Source(NamedTuple):
    """Locations behind a part of the front: those of `shape` where F, `form`, is in `values`.

    The shape is rational. Along a segment F rises, unless `form` is constant.
    """

    shape: Part
    form: Form
    values: Interval

    def within(self, values: Interval) -> Source | None:
        common = self.values.meet(values)
        return None if common is None else self._replace(values=common)

    def parts(self) -> Iterator[Part]:
        if self.form.is_constant():
            yield self.shape
        elif isinstance(self.shape, Segment):
            yield on_segment(self.shape, self.form, self.values)
        elif isinstance(self.shape, Area):
            yield from on_polygon(self.shape.rings, Band(0, self.form, self.values))


@dataclass(frozen=True)
class FrontPiece:
    """An arc of the front from `start` to `end`, both (F, G); or one point, if they are equal.

    An end that is not `closed` is dominated, though the arc right up to it is not.
    """

    start: Values
    end: Values
    closed: tuple[bool, bool]
    curve: FrontCurve | None = field(repr=False)
    sources: tuple[Source, ...] = field(repr=False, compare=False)

    __setstate__ = set_renamed_state

    @cached_property
    def locations(self) -> PointSet:
        """Every location whose values are on this piece."""
        return union(self.parts_within(self.values))

    @property
    def values(self) -> Interval:
        """Those of F."""
        return Interval(self.start[0], self.end[0], self.closed)

    def g_at(self, f: Number) -> Number:
        return self.curve.g_at(f) if self.curve else self.end[1]

    def parts_within(self, values: Interval) -> Iterator[Part]:
        """The piece's locations at which F has these values."""
        for source in filter(None, (source.within(values) for source in self.sources)):
            yield from source.parts()


class Compromise(NamedTuple):
    """A point of the front, and every location that attains it."""

    f: Number
    g: Number
    locations: PointSet


@dataclass(frozen=True)
class Front(Sequence[FrontPiece]):
    """The trade-off curve: a sequence of pieces, by rising F and so by falling G."""

    _pieces: tuple[FrontPiece, ...]

    @overload
    def __getitem__(self, index: int) -> FrontPiece: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[FrontPiece]: ...
    def __getitem__(self, index: int | slice) -> FrontPiece | Sequence[FrontPiece]:
        return self._pieces[index]

    def __len__(self) -> int:
        return len(self._pieces)

    def __repr__(self) -> str:
        if len(self) <= 4 and len(exact := f"Front({list(self._pieces)})") <= LONGEST_REPR:
            return exact
        first, last = (point_text(Point(*values), 7) for values in (self[0].start, self[-1].end))
        return f"<Front: {len(self):,} piece(s), from about {first} to {last}>"

    def best(self, f_at_most: object) -> Compromise | None:
        """The least G with F at most this, and where. None if no location has so low an F.

        Of the locations with that G, only those with the least F are given: the efficient ones.
        """
        bound = number(f_at_most)
        for piece in reversed(self._pieces):
            if piece.start[0] < bound or (piece.start[0] == bound and piece.closed[0]):
                f = min(bound, piece.end[0])
                return Compromise(f, piece.g_at(f), union(piece.parts_within(Interval(f, f))))
        return None
