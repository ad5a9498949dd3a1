"""What a zip file holds, and the files that lie beside a shapefile. Nothing is unpacked by name."""

import io
import os
import posixpath
import zipfile
from collections.abc import Sequence

from exactloc.errors import InputError, LimitError, quoted, raise_unless_the_inputs_fault, within
from exactloc.files import MAX_FILE_BYTES, SHAPEFILE_PARTS, FilePath, read_bytes
from exactloc.user_data.cells.columns import listed
from exactloc.user_data.gis.choosing import layer_and_feature

ZIP = b"PK\3\4"

_BYTES_AT_ONCE = 2**18
"""Ctrl-C is heard only between one piece and the next."""

_PREFERRED = (
    (".kml",),
    (".gpkg", ".geojson", ".json", ".csv", ".tsv", ".wkt", ".tsp", ".vrp", ".xls", ".txt"),
    (".gpx", ".fgb", ".topojson", ".tab", ".mif", ".parquet"),
)


class Archive:
    """A zip file that is whole, and within the limit once unpacked."""

    def __init__(self, data: bytes) -> None:
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except (zipfile.BadZipFile, NotImplementedError, ValueError):
            raise InputError("it is not a workbook or an archive that can be read") from None
        if sum(entry.file_size for entry in self._zip.infolist()) > MAX_FILE_BYTES:
            raise LimitError(f"it unpacks to more than the limit of {MAX_FILE_BYTES // 10**6} MB")
        entries = {entry.replace("\\", "/"): entry for entry in self._zip.namelist()}
        self._entries = {n: entry for n, entry in entries.items() if not _is_folder_or_hidden(n)}

    @property
    def is_workbook(self) -> bool:
        return "[Content_Types].xml" in self._entries

    @property
    def is_open_document(self) -> bool:
        return {"content.xml", "META-INF/manifest.xml"} <= self._entries.keys()

    def beside(self, name: str, suffixes: Sequence[str]) -> dict[str, bytes]:
        """The members that have the same stem as this one, and these endings in any case."""
        stem = posixpath.splitext(name)[0]
        return {
            suffix.lower(): self.read(own + suffix)
            for own, suffix in map(posixpath.splitext, self._entries)
            if own == stem and suffix.lower() in suffixes
        }

    def read(self, name: str) -> bytes:
        try:
            with self._zip.open(self._entries[name]) as member:
                return b"".join(iter(lambda: member.read(_BYTES_AT_ONCE), b""))
        except Exception as error:  # each kind of packing has errors of its own
            raise_unless_the_inputs_fault(error)
            raise InputError(f"{quoted(name)} cannot be unpacked: {error}") from None

    def shapefiles(self) -> dict[str, dict[str, bytes]]:
        """The parts of each, under its path in the archive."""
        found: dict[str, dict[str, bytes]] = {}
        for name in self._entries:
            stem, suffix = posixpath.splitext(name)
            if suffix.lower() in (".shp", *SHAPEFILE_PARTS):
                found.setdefault(stem, {})[suffix.lower()] = self.read(name)
        return {stem: parts for stem, parts in found.items() if ".shp" in parts}

    def data_file(self, part: str | None) -> tuple[str, str | None]:
        """The member that `part` names, or else the only one with data; and the rest of `part`."""
        name, rest = layer_and_feature(part, self._entries)
        if name is not None:
            return name, rest
        if "doc.kml" in self._entries:
            return "doc.kml", rest
        for suffixes in _PREFERRED:
            names = [n for n in self._entries if n.lower().endswith(suffixes) and not _is_prose(n)]
            if len(names) > 1:
                raise InputError(f"it holds the files {listed(names)}; choose one as FILE:NAME")
            if names:
                return names[0], rest
        raise InputError("it is an archive, but not a workbook, and holds no GIS file or table")


def _is_folder_or_hidden(name: str) -> bool:
    return posixpath.basename(name)[:1] in ("", ".")


def _is_prose(name: str) -> bool:
    return posixpath.basename(name).lower().startswith(("readme", "licen"))


def companions(path: FilePath, stem: str, suffixes: Sequence[str]) -> dict[str, bytes]:
    """The files beside `path` that have the same stem and these endings, in either case."""
    if path == "-":
        return {}
    found = {}
    for suffix in suffixes:
        for name in (stem + suffix, stem + suffix.upper()):
            if suffix not in found and os.path.isfile(name):
                with within(os.path.basename(name)):
                    found[suffix] = read_bytes(name)
    return found
