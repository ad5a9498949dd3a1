"""A shortlist in words: first the candidates against one another, then against every location."""

from collections.abc import Iterator, Sequence

from gmpy2 import mpq

from exactloc.errors import first_few
from exactloc.exact.display import rough
from exactloc.exact.surd import Number
from exactloc.model.problem import Problem
from exactloc.model.readings import length_text
from exactloc.present.text.candidates import Candidate, faults, ideal, within_slack
from exactloc.present.text.distances import distance_lines, on_decimals
from exactloc.present.text.heading import data_lines, question
from exactloc.present.text.land_use import forbidden_lines
from exactloc.present.text.readings import Reader, readers_for, slack_text, table_of_readings
from exactloc.present.text.remarks import remark_columns
from exactloc.present.text.words import Places, counted, shortened, table, wrapped

_NEGLIGIBLE = mpq(1, 10**7)


def shortlist_text(
    problem: Problem,
    ranked: Sequence[Candidate],
    best_values: Sequence[Number] | None,
    slack: Sequence[mpq] | None,
) -> str:
    places = Places(problem)
    readers = readers_for(problem, places)
    top = [*forbidden_lines(problem), *distance_lines(problem)]
    top += data_lines(problem.left_out, problem.cautions)
    top += question(problem, readers)
    sections = [
        top,
        [*wrapped(_headline(problem, ranked)), ""],
        ["Against every location, listed or not:", *_verdicts(problem, ranked, places)],
        list(_key(problem, ranked, readers, slack)),
    ]
    sections[1] += _comparison(problem, ranked, readers, best_values)
    return "\n\n".join("\n".join(section) for section in sections)


def _headline(problem: Problem, ranked: Sequence[Candidate]) -> str:
    leaders = [candidate.name for candidate in ranked if candidate.leads]
    total = counted(len(ranked), "candidate")
    if len(ranked) == 1:
        return f"{shortened(ranked[0].name)} is {'allowed' if leaders else 'not allowed'}."
    if not leaders:
        return f"None of the {total} is allowed."
    if len(leaders) == len(ranked):
        return f"Of {total}, none beats another."
    names = first_few(leaders, 8, shortened)
    if len(leaders) == 1:
        return f"The best of {total} is {names}."
    if len(problem.criteria) == 1:
        return f"Of {total}, {len(leaders):,} tie as the best: {names}."
    return f"Of {total}, {len(leaders):,} are beaten by no other: {names}."


def _comparison(
    problem: Problem,
    ranked: Sequence[Candidate],
    readers: Sequence[Reader],
    best_values: Sequence[Number] | None,
) -> list[str]:
    """Its last row is the best that each criterion can be, if that is known."""
    names = ["  candidate", "", *(f"{'*' if c.leads else ' '} {_name(c)}" for c in ranked)]
    standings = ["", "", *(_standing(problem, candidate) for candidate in ranked)]

    def lay_out(columns: list[list[str]]) -> list[str]:
        if best_values is None:
            return table([names, *columns, standings])
        widened = [[*names, "  best possible"]]
        for index, (reader, best) in enumerate(zip(readers, best_values, strict=True)):
            losses = (_loss(reader, c.values[index], best) if c.is_allowed else "" for c in ranked)
            widened += [[*columns[index], reader.amount(best)], ["", "gives up", *losses, ""]]
        return table([*widened, [*standings, ""]])

    values, points = [c.values for c in ranked], [c.at for c in ranked]
    return table_of_readings(readers, values, points, lay_out)


def _name(candidate: Candidate) -> str:
    return shortened(candidate.name, 48)


def _loss(reader: Reader, value: Number, best: Number) -> str:
    """An enclosure's best is the best found, which a candidate may better in its last digits."""
    own, at_best = rough(reader.measure(value)), rough(reader.measure(best))
    loss = at_best - own if reader.more_is_better else own - at_best
    if loss > _NEGLIGIBLE * abs(at_best):
        return reader.figure_text(loss)
    return "0" if loss == 0 else "about 0"


def _standing(problem: Problem, candidate: Candidate) -> str:
    if not candidate.is_allowed:
        return "; ".join(faults(problem, candidate.at, candidate.in_region, candidate.breaks))
    if candidate.leads or len(problem.criteria) == 1:
        return ""
    return f"beaten by {first_few(candidate.beaten_by, 2, lambda name: shortened(name, 24))}"


def _verdicts(problem: Problem, ranked: Sequence[Candidate], places: Places) -> list[str]:
    points = [candidate.at for candidate in ranked]
    columns = [
        ["candidate", "", *map(_name, ranked)],
        ["lon,lat" if problem.projection else "x,y", "", *map(places.for_pasting, points)],
        *remark_columns(problem, points),
        ["verdict", "", *(_verdict(problem, candidate) for candidate in ranked)],
    ]
    if any(distances := [_distance(problem, candidate) for candidate in ranked]):
        columns.append(["from", ideal(problem), *distances])
    return table(columns, "  ")


def _verdict(problem: Problem, candidate: Candidate) -> str:
    if candidate.efficient:
        return ideal(problem)
    if candidate.within_rounding:
        return "within rounding"
    return "dominated" if candidate.is_allowed else "not allowed"


def _distance(problem: Problem, candidate: Candidate) -> str:
    if candidate.efficient or candidate.distance is None:
        return ""
    return length_text(candidate.distance, problem.metres)


def _key(
    problem: Problem,
    ranked: Sequence[Candidate],
    readers: Sequence[Reader],
    slack: Sequence[mpq] | None,
) -> Iterator[str]:
    if slack is not None:
        values = [candidate.values for candidate in ranked if candidate.efficient]
        words = within_slack(problem, slack_text(readers, slack, values))
        yield from wrapped(f"{ideal(problem).capitalize()} {words}.")
    verdicts = {_verdict(problem, candidate) for candidate in ranked}
    if "dominated" in verdicts:
        yield "Dominated: a location, listed or not, is better on a criterion and worse on none."
    if "within rounding" in verdicts:
        yield from wrapped(
            f"Within rounding: as written it is not {ideal(problem)}, but it is within rounding "
            f"of an {ideal(problem)} point."
        )
    if problem.metric.has_axes and any(_distance(problem, candidate) for candidate in ranked):
        yield f"From {ideal(problem)}: a straight line on the map, not the problem's distance."
    yield on_decimals(problem)
