"""`exactloc solve --by`. A value that has no answer is reported, and the others get theirs."""

import json
from collections.abc import Callable, Mapping
from enum import Enum, auto
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from exactloc.api.answer import Answer
from exactloc.api.documents import to_json
from exactloc.api.enclosure import Enclosure
from exactloc.cli.options.outputs import Outputs
from exactloc.cli.runtime.in_order import in_order
from exactloc.cli.runtime.printing import echo
from exactloc.errors import InputError, first_few, quoted, within
from exactloc.model.problem import Problem
from exactloc.present.text.by_value import Entry, entry_for, summary, value_title
from exactloc.progress import track

if TYPE_CHECKING:
    from concurrent.futures import Executor


class Style(Enum):
    TABLE = auto()
    SUMMARIES = auto()
    JSON = auto()


def style_for(*, as_json: bool, full: bool) -> Style:
    if as_json:
        return Style.JSON
    return Style.SUMMARIES if full else Style.TABLE


class ByValue(NamedTuple):
    column: str
    result_for: Callable[[Problem], Answer | Enclosure]
    style: Style
    outputs: Outputs


class _Solved(NamedTuple):
    shown: Entry | str
    features: list[dict[str, Any]]


def solve_by_value(
    job: ByValue, outcomes: Mapping[str, Problem | InputError], executor: "Executor | None"
) -> None:
    problems = {value: own for value, own in outcomes.items() if isinstance(own, Problem)}
    job.outputs.write_problems(problems.values())
    results = in_order(partial(_solve_one, job), problems.items(), executor)
    solved: dict[str, _Solved] = {}
    for value in track(list(outcomes), "values", whole=True):
        outcome = outcomes[value]
        result = outcome if isinstance(outcome, InputError) else next(results)
        if isinstance(result, InputError):
            echo(f"Error: {result}", err=True)
            continue
        if isinstance(result.shown, str):
            echo(f"\n{result.shown}" if solved and job.style is Style.SUMMARIES else result.shown)
        solved[value] = result

    if solved:
        _finish(job, problems, {value: solved.get(value) for value in outcomes})
    if failed := [value for value in outcomes if value not in solved]:
        raise InputError(
            f"there is no answer for {len(failed):,} of the {len(outcomes):,} values: "
            + first_few(failed, 10, quoted)
        )


def _solve_one(job: ByValue, item: tuple[str, Problem]) -> _Solved | InputError:
    value, problem = item
    title = value_title(job.column, value)
    try:
        with within(title):
            return _as_shown(job, value, job.result_for(problem))
    except InputError as error:
        return error


def _as_shown(job: ByValue, value: str, result: Answer | Enclosure) -> _Solved:
    title = value_title(job.column, value)
    features = [] if job.outputs.geojson is None else result.__geo_interface__["features"]
    if job.style is Style.TABLE:
        return _Solved(entry_for(result), features)
    if job.style is Style.JSON:
        document = json.loads(to_json(result)) | {"by": {job.column: value}}
        return _Solved(json.dumps(document), features)
    return _Solved(f"For {title}\n{result.summary(full=True)}", features)


def _finish(
    job: ByValue, problems: Mapping[str, Problem], results: Mapping[str, _Solved | None]
) -> None:
    solved = {value: own for value, own in results.items() if own}
    if job.style is Style.TABLE:
        entries = {
            value: own.shown for value, own in solved.items() if isinstance(own.shown, Entry)
        }
        echo(summary(job.column, problems, {value: entries.get(value) for value in results}))

    features = [(value, feature) for value, own in solved.items() for feature in own.features]
    is_taken = any(job.column in feature["properties"] for _, feature in features)
    label = f"by_{job.column}" if is_taken else job.column
    for value, feature in features:
        feature["properties"] = {label: value, **feature["properties"]}
    job.outputs.write_geojson({"type": "FeatureCollection", "features": [f for _, f in features]})
