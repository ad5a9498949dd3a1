"""The files that commands write. They are checked before any work, and never replace an input."""

import json
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from exactloc.api.answer import Answer
from exactloc.api.documents import to_json
from exactloc.api.enclosure import Enclosure
from exactloc.api.suitable import SuitableLand, suitable_land, to_draw
from exactloc.errors import InputError, notice, option
from exactloc.files import PARTS_BESIDE, refuse_if_read_only, write_whole
from exactloc.model.enclosed import Enclosed
from exactloc.model.problem import Problem
from exactloc.model.solution import Solution
from exactloc.present.text.candidates import Candidate
from exactloc.progress import bar_hidden

_OTHER_FORMATS = (
    "shp",
    "kml",
    "kmz",
    "gpx",
    "fgb",
    "gml",
    "sqlite",
    "gdb",
    "parquet",
    "zip",
    "csv",
)
"""A GIS would not open GeoJSON under these names."""
_PICTURES = ("html", "htm", "png", "svg", "pdf")


@dataclass(frozen=True)
class Outputs:
    plot: str | None
    geojson: str | None
    problem: str | None
    loci: bool | None = None
    title: str | None = None

    @property
    def paths(self) -> list[str]:
        return [path for path in (self.plot, self.geojson, self.problem) if path is not None]

    @property
    def _picture_kind(self) -> str:
        return Path(self.plot or "").suffix.lower().removeprefix(".")

    @property
    def _is_page(self) -> bool:
        return self._picture_kind.startswith("htm")

    @property
    def _gis_kind(self) -> str:
        return Path(self.geojson or "").suffix.lower().removeprefix(".")

    def check(self, inputs: list[str]) -> None:
        self._check_paths(inputs)
        self._check_kinds()

    def _check_kinds(self) -> None:
        if self._gis_kind in _OTHER_FORMATS:
            raise InputError(
                f"--geojson {self.geojson}: that kind of file is not written; end the name in "
                ".geojson, or in .gpkg for a GeoPackage"
            )
        if self._gis_kind == "gpkg":
            from exactloc.present.gis.geopackage import require_gdal  # shapely is slow to import

            require_gdal()
        if self.plot is not None and self._picture_kind not in _PICTURES:
            raise InputError(f"--plot {self.plot}: the name must end in .html, .png, .svg or .pdf")
        if self.loci is not None and (self.plot is None or self._is_page):
            raise InputError("--loci and --no-loci go with --plot, for a .png, .svg or .pdf")
        if self.title is not None and self.plot is None:
            raise InputError("--title goes with --plot")

    def _check_paths(self, inputs: list[str]) -> None:
        taken = list(inputs)
        for source in map(Path, inputs):
            for suffix in PARTS_BESIDE.get(source.suffix.lower(), ()):
                taken += (str(source.with_suffix(each)) for each in (suffix, suffix.upper()))
        for path in self.paths:
            if path == "-":
                raise InputError("an output needs a file name; standard output has the answer")
            if any(_is_same(path, other) for other in taken):
                raise InputError(f"{path} is an input or another output, and will not be replaced")
            if os.path.isdir(path) or not os.path.isdir(os.path.dirname(path) or "."):
                raise InputError(f"{path}: cannot write it: it is a folder, or has none to go in")
            refuse_if_read_only(path)
            taken.append(path)

    def write_problems(self, problems: Iterable[Problem]) -> None:
        """One a line."""
        if self.problem is not None:
            write_whole(self.problem, "".join(f"{to_json(own)}\n" for own in problems).encode())

    def write_geojson(self, collection: dict[str, Any]) -> None:
        if self.geojson is None:
            return
        if self._gis_kind == "gpkg":
            from exactloc.present.gis.geopackage import geopackage  # shapely is slow to import

            data = geopackage(collection)
        else:
            data = f"{json.dumps(collection)}\n".encode()
        with bar_hidden():  # the file may be the terminal
            write_whole(self.geojson, data)

    def write_answer(self, answer: Answer | Enclosure, work_limit: int) -> None:
        if self.geojson is not None:
            collection = answer.__geo_interface__
            collection["features"] += allowed_features(answer.problem, work_limit)
            self.write_geojson(collection)
        self.write_plot(answer)

    def write_land(self, land: SuitableLand) -> None:
        if self.geojson is not None:
            self.write_geojson(land.__geo_interface__)
        if self.plot is not None:
            optima, title = to_draw(land)
            replace(self, title=self.title or title).write_plot(optima)

    def write_plot(self, answer: Solution | Enclosed, candidates: Sequence[Candidate] = ()) -> None:
        if self.plot is not None and self._is_page:
            from exactloc.present.page.document import page  # shapely is slow to import

            page(answer, candidates, title=self.title, path=self.plot)
        elif self.plot is not None:
            from exactloc.present.figure.plot import picture  # matplotlib is slow to import

            drawn = picture(
                answer, self._picture_kind, candidates, loci=self.loci, title=self.title
            )
            write_whole(self.plot, drawn)


def allowed_features(problem: Problem, work_limit: int) -> list[dict[str, Any]]:
    """The allowed land, unless it is just the region that was given."""
    if not (problem.requirements or problem.zones):
        return []
    try:
        land = suitable_land(problem, work_limit=work_limit)
    except InputError as error:
        notice(f"the GeoJSON does not have the allowed land: {error}")
        return []
    if not land.reached:
        notice(f"the allowed land is known only roughly; a higher {option('work_limit')} may help")
    return list(land.__geo_interface__["features"])


def _is_same(path: str, other: str) -> bool:
    try:
        if other == "-":
            return os.path.samestat(os.stat(path), os.fstat(0)) and os.path.isfile(path)
        return os.path.samefile(path, other)
    except OSError:
        return os.path.realpath(path) == os.path.realpath(other)
