"""What `exactloc check --at` prints: a paragraph for each point."""

from collections.abc import Iterator, Sequence

from exactloc.checking.judge import Judge, Query, VerdictWithin
from exactloc.grading.exact import exact_text
from exactloc.oracle.oracle import Verdict
from exactloc.present.text.candidates import faults, ideal, within_slack
from exactloc.present.text.distances import distance_lines, rounding_note
from exactloc.present.text.readings import readers_for, slack_text
from exactloc.present.text.remarks import remark_lines
from exactloc.present.text.words import Places, value_text, wrapped
from exactloc.progress import track


def in_words(judge: Judge, judged: Sequence[tuple[Query, Verdict]]) -> Iterator[str]:
    places = Places(judge.problem)
    readers = readers_for(judge.problem, places)
    yield from distance_lines(judge.problem)
    yield rounding_note(judge.problem)
    for query, verdict in track(judged, "nearness"):
        yield f"\n{places.bare(verdict.at)} {_standing(judge, query, verdict, places)}"
        for reader, value, gap in zip(readers, verdict.values, verdict.gaps, strict=True):
            reading = f"{reader.phrase(value, verdict.at)}; " if reader.has_figure else ""
            yield f"  {reading}{reader.name}: {value_text(value)} (gap {value_text(gap)})"
        yield from remark_lines(judge.problem, verdict.at, "  ")


def _standing(judge: Judge, query: Query, verdict: Verdict, places: Places) -> str:
    problem = judge.problem
    if isinstance(verdict, VerdictWithin) and verdict.slack is not None:
        amounts = slack_text(readers_for(problem, places), verdict.slack, [verdict.values])
        first, _, rest = within_slack(problem, amounts).partition(": ")
        return "\n".join([f"is {ideal(problem)} {first}:", *wrapped(f"  {rest}", "    ")])
    if verdict.efficient:
        return f"is {ideal(problem)}"
    in_region = judge.is_in_region(verdict)
    wrong = " and ".join(faults(problem, verdict.at, in_region, judge.broken(verdict)))
    if not in_region:
        wrong = f"is {wrong}"
    if judge.is_within_rounding(query, verdict):
        caveat = f",\n  though as written it {wrong}" if wrong else ""
        return f"is within rounding of an {ideal(problem)} point{caveat}"
    if verdict.dominated_by is None:
        return wrong
    is_weak = verdict.weakly_efficient and not isinstance(verdict, VerdictWithin)
    how = "only weakly efficient: dominated" if is_weak else "dominated"
    better = verdict.dominated_by
    return f"is {how} by {places.bare(better)},\n  that is, by {exact_text(better)}"
