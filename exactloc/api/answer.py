"""A solution that can describe and draw itself."""

from dataclasses import dataclass

from exactloc.api.drawable import Drawable
from exactloc.exact.surd import Number
from exactloc.model.readings import readings_of
from exactloc.model.solution import Solution
from exactloc.present.text.summary import summary


@dataclass(frozen=True, repr=False)
class Answer(Solution, Drawable):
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

    def __str__(self) -> str:
        return self.summary()
