"""The wording of readings: what a criterion measures, and a value as the distance it stands for."""

from collections.abc import Callable, Iterable, Sequence

from gmpy2 import mpq

from exactloc.exact.display import decimal_text, rough
from exactloc.exact.root_sums import bounds_of
from exactloc.exact.surd import ONE, ZERO, Number
from exactloc.geometry.kernel.primitives import Location
from exactloc.model.criteria import parameter_for
from exactloc.model.objective import Objective
from exactloc.model.problem import Problem
from exactloc.model.readings import area_text, gaps_summed, has_reading, length_text, rough_reading
from exactloc.model.requirements import requirement_text
from exactloc.present.text.proved_digits import length_at_least, rounded_away
from exactloc.present.text.words import (
    DIGITS,
    WIDTH,
    Places,
    plain_float,
    short_name,
    shortened,
    value_text,
    width_of,
)

_WORDS = {
    "weber": ("{rms} distance{of}", "the {mean} to all {people}"),
    "center": ("farthest {site}", "the {distance} to the farthest {site}"),
    "anticenter": ("nearest {site}", "the {distance} to the nearest {site}"),
    "k-centrum": ("{rms} of {share} farthest{of}", "the {mean} to the {n} farthest {people}"),
    "anti-k-centrum": ("{rms} of {share} nearest{of}", "the {mean} to the {n} nearest {people}"),
    "cent-dian": (
        "weighted {rms}{of}",
        "the {mean} to all {people}, weighing the farthest 1 and the others {n}",
    ),
    "anticenter-maxian": (
        "weighted {rms}{of}",
        "the {mean} to all {people}, weighing the nearest 1 and the others {n}",
    ),
    "partial-center": (
        "farthest{of} ({share} ignored)",
        "the {distance} to the farthest of the {people}, once the {n} farthest are ignored",
    ),
    "partial-anticenter": (
        "nearest{of} ({share} ignored)",
        "the {distance} to the nearest of the {people}, once the {n} nearest are ignored",
    ),
    "trimmed-mean": (
        "trimmed {rms}{of}",
        "the {mean} to all {people} but the {n} nearest and the {n} farthest",
    ),
    "weights": ("weighted {rms}{of}", "the {mean} to all {people}, weighted by rank"),
}
"""For each family with a reading: a label to stand before a distance, and what it means."""
_WORDS |= {f"anti-{name}": _WORDS[name] for name in ("weber", "trimmed-mean")}

_OF_EQUITY = {
    "mean-difference": (
        "mean gap{of}",
        "the mean gap in {raw} between two {people}",
    ),
    "range": ("widest gap{of}", "the {raw} to the farthest {site} less that to the nearest"),
    "trimmed-range": (
        "gap{of} ({share} ignored)",
        "the range of {raw}s to {people}, with {n} ignored at each end",
    ),
}
"""Likewise for those whose figure is a gap between two distances."""
_ANY_OTHER = "the {raw}s to all {people}, weighted by rank and summed"


class Reader:
    """Puts one criterion's values into words, as distances or as gaps between distances. A list of
    weights that has both signs keeps its own values."""

    def __init__(self, objective: Objective, problem: Problem, places: Places) -> None:
        self._objective = objective
        self._metres = problem.metres
        self._places = places
        self.name = short_name(objective.criterion)
        self.is_distance = has_reading(objective)
        self.gaps = None if self.is_distance else gaps_summed(objective)
        self.has_figure = self.is_distance or self.gaps is not None
        self.power = 1 if self.is_distance else objective.inhabitants.distance.power
        """The figure is a length to this power."""
        self.more_is_better = self.is_distance and objective.weights.total < 0
        self.preference = f"{'more' if self.more_is_better else 'less'} is better"
        self._rank = objective.weights.only_rank
        family = objective.criterion.name
        blanks = _blanks(objective, problem)
        if self.is_distance:
            label, meaning = _WORDS[family]
        else:
            label, meaning = _OF_EQUITY.get(family, ("", _ANY_OTHER))
        self.label, self.meaning = label.format(**blanks), meaning.format(**blanks)

    def measure(self, value: Number) -> Number:
        """The figure, closely enough to print or draw; or else the value."""
        if self.gaps:
            return max(rough(value / self.gaps), ZERO)
        return rough_reading(self._objective, value) if self.is_distance else value

    def amount(self, value: Number, digits: int = 3) -> str:
        """Such as "48.7 km"."""
        return self.figure_text(self.measure(value), digits)

    def figure_text(self, figure: Number, digits: int = 3) -> str:
        if not self.has_figure:
            return value_text(figure)
        if self.power == 2 and self._metres:
            return area_text(rough(figure), self._metres, digits)
        return length_text(figure, self._metres, digits)

    def number(self, value: Number) -> float | None:
        """For a GIS: the figure, in metres if the unit is known. None if a float cannot hold it."""
        unit = (self._metres or ONE) ** self.power if self.has_figure else ONE
        return plain_float(rough(self.measure(value)) * unit)

    def phrase(self, value: Number, point: Location | None = None) -> str:
        """Such as "farthest town 48.7 km (Hitachi)". The name needs the point."""
        words = f"{self.label or self.name} {self.amount(value)}"
        return words + self._site(point) if point else words

    def phrase_between(self, lower: mpq, upper: mpq, point: Location | None) -> str:
        """Likewise for a value that is between two bounds, whose readings may differ."""
        ends = sorted([lower, upper], key=self.measure)
        if any(self.amount(lower, n) == self.amount(upper, n) for n in (3, 4, 5)):
            return self.phrase(upper, point)
        return f"{self.label or self.name} from about {' to '.join(map(self.amount, ends))}"

    def change(self, slack: mpq, values: Iterable[Number]) -> str:
        """At least what the reading changes by, if any of these values falls by the slack."""
        if self.gaps:
            unit = (self._metres or ONE) ** self.power
            return self.figure_text(rounded_away(slack / self.gaps * unit, 2) / unit, 2)
        if not self.is_distance:
            return value_text(slack)
        own = self._objective
        if own.inhabitants.distance.power == 1:
            return length_at_least(slack / abs(own.weights.total), self._metres)
        changes = []
        for value in (bounds_of(each, 160)[0] for each in values):
            roots = rough_reading(own, value) + rough_reading(own, value - slack)
            changes.append(slack / abs(own.weights.total) / roots if roots else ZERO)
        return length_at_least(max(changes), self._metres)  # √a - √b = (a - b) / (√a + √b)

    def column(self, values: Sequence[Number], points: Sequence[Location] = ()) -> list[str]:
        """Two lines of heading, then the amounts with the fewest digits that tell them apart."""
        ways = [[self.amount(value, digits) for value in values] for digits in range(3, DIGITS + 1)]
        amounts = max(ways, key=lambda way: len(set(way))) if len(values) <= 10 else ways[0]
        sites = list(map(self._site, points)) or [""] * len(values)
        return [self.name, self.label, *map(str.__add__, amounts, sites)]

    def _site(self, point: Location) -> str:
        if self._rank is None:
            return ""
        name = self._places.name_at_rank(self._objective.inhabitants, self._rank, point)
        return f" ({name})" if name else ""


def readers_for(problem: Problem, places: Places | None = None) -> list[Reader]:
    places = places or Places(problem)
    return [Reader(objective, problem, places) for objective in problem.objectives]


def table_of_readings(
    readers: Sequence[Reader],
    values: Sequence[Sequence[Number]],
    points: Sequence[Location],
    lay_out: Callable[[list[list[str]]], list[str]],
) -> list[str]:
    """`lay_out` makes lines of the criteria's columns. They name sites if there is room."""
    by_criterion = list(zip(readers, zip(*values, strict=True), strict=True))
    lines = lay_out([reader.column(own, points) for reader, own in by_criterion])
    if max(map(width_of, lines)) <= WIDTH:
        return lines
    return lay_out([reader.column(own) for reader, own in by_criterion])


def slack_text(
    readers: Sequence[Reader], slack: Sequence[mpq], values: Sequence[Sequence[Number]]
) -> str:
    """Such as "12 m in weber, 31 m in center", for points that have these rows of values."""
    columns = zip(readers, slack, zip(*values, strict=True), strict=True)
    return ", ".join(f"{reader.change(own, v)} in {reader.name}" for reader, own, v in columns)


def requirement_texts(problem: Problem) -> list[str]:
    texts = (requirement_text(*constraint, problem.metres) for constraint in problem.constraints)
    return [
        shortened(text, 80) + _as_an_area(objective, bound, problem.metres)
        for text, (objective, bound) in zip(texts, problem.constraints, strict=True)
    ]


def _as_an_area(objective: Objective, bound: mpq, metres: mpq | None) -> str:
    """A gap between squared distances is required by its own value, which has no unit."""
    gaps = gaps_summed(objective)
    if metres and gaps and bound >= 0 and objective.inhabitants.distance.power == 2:
        return f" (a gap of {area_text(bound / gaps, metres)})"
    return ""


def _blanks(objective: Objective, problem: Problem) -> dict[str, str]:
    criterion, inhabitants, _ = objective
    site = "town" if problem.names and not criterion.group else "site"
    of = f" of {shortened(criterion.group, 20)}" if criterion.group else ""
    each_counts_once = inhabitants.unit == 1 and max(inhabitants.counts) == 1
    blanks = {"site": site + of, "of": of, "people": f"{site}s{of}"}
    blanks |= _distance_blanks(problem)
    if not each_counts_once:
        blanks["people"] = f"inhabitants{of}"
    if criterion.name != "weights" and criterion.parameters:
        amount = parameter_for(criterion, inhabitants.total, inhabitants.unit)
        assert amount is not None
        blanks["n"] = blanks["share"] = _count_text(amount)
        if criterion.is_percentage:
            blanks["share"] = f"{value_text(criterion.parameters[0])}%"
    return blanks


def _distance_blanks(problem: Problem) -> dict[str, str]:
    """`raw` is what a criterion adds up, and `distance` is what a reading is."""
    wording = problem.metric.wording
    scaled = "scaled " if problem.scales else ""
    return {
        "raw": scaled + wording.term,
        "distance": f"{scaled}distance",
        "rms": wording.average,
        "mean": f"{wording.average_in_full} {scaled}distance",
    }


def _count_text(amount: mpq) -> str:
    return f"{int(amount):,}" if amount.denominator == 1 else decimal_text(amount, DIGITS)
