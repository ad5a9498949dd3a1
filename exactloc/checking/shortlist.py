"""Candidate locations, compared with one another and with the efficient ones."""

import html
from collections.abc import Sequence
from dataclasses import dataclass, field
from operator import le
from typing import Any

from gmpy2 import mpq

from exactloc.checking.judge import Judge, Query, VerdictWithin
from exactloc.exact.surd import Number
from exactloc.files import FilePath
from exactloc.model.enclosed import Enclosed
from exactloc.model.problem import Problem
from exactloc.model.readings import readings_of
from exactloc.model.solution import Solution
from exactloc.oracle.oracle import Verdict
from exactloc.present.text.candidates import Candidate, ideal
from exactloc.present.text.shortlist import shortlist_text
from exactloc.present.text.words import counted
from exactloc.progress import track


@dataclass(frozen=True, repr=False)
class Shortlist:
    """The candidates, in the order given. It prints as the tables of `exactloc check --points`."""

    problem: Problem
    candidates: tuple[Candidate, ...]
    _solution: Solution | Enclosed = field(compare=False)
    slack: tuple[mpq, ...] | None = None
    """Where there is only an enclosure: within what the efficient candidates are so."""

    @property
    def ranked(self) -> tuple[Candidate, ...]:
        """Those that no other beats, then the rest that are allowed, then those that are not.
        Each kind is in the order of the first criterion."""
        return tuple(
            sorted(self.candidates, key=lambda c: (not c.leads, not c.is_allowed, c.values))
        )

    @property
    def best_values(self) -> tuple[Number, ...] | None:
        """The least that each criterion is anywhere or, for an enclosure, the least that was found.
        None if one is not known."""
        if isinstance(self._solution, Solution):
            return tuple(optimum.value for optimum in self._solution.optima) or None
        found = tuple(own.upper for own in self._solution.optima if own.upper is not None)
        return found if len(found) == len(self.problem.criteria) else None

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """The candidates as a GeoJSON FeatureCollection, ranked."""
        from exactloc.present.gis.geojson import candidates_collection

        return candidates_collection(self.problem, self.ranked)

    def plot(self, axes: Any = None, *, loci: bool | None = None, title: str | None = None) -> Any:
        """As `Answer.plot`, with the candidates marked."""
        from exactloc.present.figure.plot import plot  # matplotlib is slow to import

        return plot(self._solution, axes, self.candidates, loci=loci, title=title)

    def page(self, path: FilePath | None = None, *, title: str | None = None) -> str:
        """As `Answer.page`, with the candidates pinned."""
        from exactloc.present.page.document import page  # shapely is slow to import

        return page(self._solution, self.candidates, title=title, path=path)

    def __str__(self) -> str:
        return shortlist_text(self.problem, self.ranked, self.best_values, self.slack)

    def __repr__(self) -> str:
        best = sum(candidate.efficient for candidate in self.candidates)
        total = counted(len(self.candidates), "candidate")
        return f"<Shortlist: {total}, {best:,} {ideal(self.problem)}>"

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(str(self))}</pre>"


def compare(judge: Judge, judged: Sequence[tuple[Query, Verdict]]) -> Shortlist:
    rivals = [(query, verdict) for query, verdict in judged if verdict.feasible]
    candidates = (
        Candidate(
            name=query.name,
            at=verdict.at,
            values=verdict.values,
            readings=readings_of(judge.problem.objectives, verdict.values),
            efficient=verdict.efficient,
            within_rounding=judge.is_within_rounding(query, verdict),
            in_region=judge.is_in_region(verdict),
            breaks=judge.broken(verdict),
            beaten_by=_beaten_by(verdict, rivals),
            distance=judge.distance(verdict),
        )
        for query, verdict in track(judged, "nearness")
    )
    slacks = [v.slack for _, v in judged if isinstance(v, VerdictWithin) and v.slack is not None]
    slack = tuple(map(max, zip(*slacks, strict=True))) or None
    return Shortlist(judge.problem, tuple(candidates), judge.solution, slack)


def _beaten_by(verdict: Verdict, rivals: Sequence[tuple[Query, Verdict]]) -> tuple[str, ...]:
    """The names of the rivals that dominate it."""
    if verdict.dominated_by is None:
        return ()
    return tuple(
        query.name
        for query, rival in rivals
        if all(map(le, rival.values, verdict.values)) and rival.values != verdict.values
    )
