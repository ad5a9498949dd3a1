"""The problem that a command is about, from the values of its options."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import wraps
from typing import TYPE_CHECKING, Any

from exactloc.api.examples import example
from exactloc.cli.options.distance_option import ball_file, distance_from
from exactloc.cli.options.input_flags import INPUT_OPTIONS
from exactloc.errors import InputError, notice, quoted, unknown, within
from exactloc.files import decode, file_and_part, label_and_source, name_of, read_bytes
from exactloc.geometry.kernel.rings import Ring
from exactloc.json_format.problems import decode_problem
from exactloc.json_format.text import parse_all
from exactloc.model.criteria import read_criteria
from exactloc.model.problem import Problem
from exactloc.model.stating.stated_region import PLANE
from exactloc.present.text.distances import PROJECTED_AXES
from exactloc.progress import track

if TYPE_CHECKING:
    from exactloc.user_data.request import Request

_HULL = "no region was given, so it is the sites' convex hull"
_FOR_DATA = ("forbid", "crs", "columns", "drop_outside", "inhabited_parts", "repair", "merge")
_FOR_ROWS = ("where", "skip_incomplete", "scales")
_TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".ods", ".parquet", ".tsp", ".vrp")
_GIS_SUFFIXES = (".geojson", ".topojson", ".kml", ".kmz", ".gpx", ".fgb", ".tab", ".mif")


@dataclass(frozen=True)
class Input:
    """The values of `INPUT_OPTIONS`."""

    file: str | None
    example: str | None
    sites: tuple[str, ...]
    shapes: tuple[str, ...]
    merge: tuple[str, ...]
    existing: str | None
    region: str | None
    forbid: tuple[str, ...]
    inhabited_parts: bool
    population: str | None
    scales: str | None
    columns: str | None
    where: tuple[str, ...]
    skip_incomplete: bool
    drop_outside: bool
    repair: bool
    crs: str | None
    encoding: str | None
    decimal: str | None
    criteria: tuple[str, ...]
    requirements: tuple[str, ...]
    count_within: str | None
    distance: str | None

    @property
    def is_empty(self) -> bool:
        return not any(vars(self).values())

    @property
    def paths(self) -> list[str]:
        labelled = (label_and_source(text)[1] for text in (*self.sites, *self.shapes, *self.forbid))
        plain = (self.file, self.region, self.existing, ball_file(self.distance))
        sources = filter(None, (*plain, *labelled))
        return [file_and_part(source)[0] for source in sources]

    @property
    def _is_from_data(self) -> bool:
        return bool(self.sites or self.shapes)

    def problem(self) -> Problem:
        first, *others = self.problems()
        if others:
            raise InputError(f"{self.file} holds several problems, and this command takes one")
        return first

    def problems(self) -> list[Problem]:
        """The problem, or each problem of a file of JSON Lines."""
        return list(map(self._counting, self._problems()))

    def _counting(self, problem: Problem) -> Problem:
        if self.count_within is None:
            return problem
        with within("--count-within"):
            return problem.counting_within(self.count_within)

    def _problems(self) -> list[Problem]:
        self._require_one_input()
        if self._is_from_data:
            return [self._from_data()]
        problems = self._stated_problems()
        if self.existing is None:
            return problems
        from exactloc.checking.queries import with_existing
        from exactloc.user_data.layer import Reading

        return with_existing(problems, self.existing, Reading(None, self.encoding, self.decimal))

    def _stated_problems(self) -> list[Problem]:
        criteria = read_criteria(self.criteria) or None
        distance = self._distance()
        self._refuse_without_sites(*_FOR_DATA, *_FOR_ROWS)
        if self.region not in (None, PLANE):
            raise InputError("--region goes with --sites, unless it is plane")
        if self.example is not None:
            return [self._from_example(self.example, criteria, distance)]
        assert self.file is not None
        self._refuse_without_sites("population")
        return self._from_file(self.file, criteria, distance)

    def problems_by(self, column: str) -> dict[str, Problem | InputError]:
        """For each value of the sites' column, its problem or why it has none."""
        from exactloc.user_data.by_value import outcomes_by_value

        request = self._request("--by", column)
        self._require_criteria()
        outcomes = outcomes_by_value(request)
        if self.region is None:
            notice("no region was given, so each value's is its own sites' convex hull")
        return {
            value: self._counting(own) if isinstance(own, Problem) else own
            for value, own in outcomes.items()
        }

    def preview(self, by: str | None) -> str:
        from exactloc.user_data.preview import preview

        return preview(self._request("--preview", by))

    def _require_one_input(self) -> None:
        ways = [self.file is not None, self.example is not None, self._is_from_data]
        if self.shapes and not self.sites and ways.count(True) > 1:
            raise InputError("--shapes goes with --sites, or stands in its place")
        if ways.count(True) != 1:
            raise InputError("give one input: a problem file (- for stdin), --example or --sites")

    def _require_criteria(self) -> None:
        if not (self.criteria or self.requirements):
            raise InputError(
                "give at least one criterion, such as -c center; see `exactloc criteria`"
            )

    def _refuse_without_sites(self, *options: str) -> None:
        for option in options:
            if getattr(self, option):
                raise InputError(f"--{option.replace('_', '-')} goes with --sites")

    def _from_example(self, name: str, criteria: object, distance: str | Ring | None) -> Problem:
        if self.population not in (None, "population"):
            raise unknown("column", self.population, ["population"])
        problem = example(name, criteria, with_populations=self.population is not None)
        bounds = [*problem.requirements, *self.requirements]
        return problem.replace(
            requirements=bounds,
            distance=distance or problem.distance,
            region=self.region or problem.region,
        )

    def _from_file(self, file: str, criteria: object, distance: str | Ring | None) -> list[Problem]:
        title = name_of(file)
        with within(title):
            if file.lower().endswith(_TABLE_SUFFIXES + _GIS_SUFFIXES):
                raise InputError("this is not a problem file; for a file of sites, give --sites")
            documents = list(parse_all(decode(read_bytes(file), self.encoding)))
        problems = []
        for line, document in track(documents, "reading"):
            with within(f"{title}, line {line}" if len(documents) > 1 else title):
                stated = self._with_requirements(_with_distance(document, distance))
                if self.region and isinstance(stated, dict):
                    stated = stated | {"region": self.region}
                problem = decode_problem(stated, criteria)
                if problem.projection and problem.metric.has_axes:
                    notice(PROJECTED_AXES)
                if "region" not in stated:
                    notice(_HULL)
            problems.append(problem)
        return problems

    def _distance(self) -> str | Ring | None:
        if self.distance == "-" and self.paths.count("-") > 1:
            raise InputError("standard input cannot hold both the distance and another input")
        return None if self.distance is None else distance_from(self.distance, self.encoding)

    def _with_requirements(self, document: Any) -> Any:
        """They are added before it is read, since they decide whether a hull needs an area."""
        if not (self.requirements and isinstance(document, dict)):
            return document
        return document | {"requirements": [*_requirements_in(document), *self.requirements]}

    def _from_data(self) -> Problem:
        from exactloc.user_data.assemble import problem_for

        self._require_criteria()
        problem = problem_for(self._request("--sites"))
        if self.region is None:
            notice(_HULL)
        return problem

    def _request(self, flag: str, by: str | None = None) -> "Request":
        """`flag` is the option that needs it."""
        from exactloc.user_data.request import Request

        self._require_one_input()
        if not self._is_from_data:
            raise InputError(f"{flag} goes with --sites")
        return Request(
            _files_by_group("sites", self.sites),
            self.criteria,
            self.region or "hull",
            forbid=self.forbid,
            population=self.population,
            columns=self.columns,
            crs=self.crs,
            encoding=self.encoding,
            decimal=self.decimal,
            repair=self.repair,
            drop_outside=self.drop_outside,
            inhabited_parts=self.inhabited_parts,
            requirements=self.requirements,
            distance=self._distance() or "squared",
            scales=self.scales,
            where=self.where,
            skip_incomplete=self.skip_incomplete,
            existing=self.existing,
            shapes=_files_by_group("shapes", self.shapes),
            merge=self.merge,
            by=by,
        )


def _files_by_group(noun: str, texts: tuple[str, ...]) -> str | dict[str, str] | None:
    named: dict[str, str] = {}
    for name, source in map(label_and_source, texts):
        if name is None and len(texts) == 1:
            return source
        if name is None:
            raise InputError(
                f"--{noun} is given more than once, so each file needs a name for its group, "
                f"as in --{noun} homes={source}"
            )
        if name in named:
            raise InputError(f"two files of {noun} are both called {quoted(name)}")
        named[name] = source
    return named or None


def _requirements_in(document: dict[str, Any]) -> list[Any]:
    stated = document.get("requirements", [])
    return stated if isinstance(stated, list) else [stated]


def _with_distance(document: Any, distance: str | Ring | None) -> Any:
    """It is replaced before the file is read, since it decides whether a hull needs an area."""
    if distance is None or not isinstance(document, dict):
        return document
    was_squared = str(document.get("distance", "squared")).lower() == "squared"
    is_squared = distance == "squared"
    has_values = any(isinstance(each, dict) for each in _requirements_in(document))
    if has_values and was_squared != is_squared:
        notice(
            "its requirements bound the criteria's values, which with this --distance are "
            f"{'no longer' if was_squared else 'now'} squared; the bounds are kept as written"
        )
    return document | {"distance": distance}


def takes_input(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the input options, gathered into its first argument."""

    @wraps(command)
    def gathered(**options: Any) -> None:
        command(Input(*(options.pop(field.name) for field in fields(Input))), **options)

    decorated: Callable[..., None] = gathered
    for option in reversed(INPUT_OPTIONS):
        decorated = option(decorated)
    return decorated
