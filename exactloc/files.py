"""The one place where bytes are read from files, decoded, and written to files."""

import codecs
import os
import re
import secrets
import sys
from contextlib import suppress
from pathlib import Path
from typing import TypeAlias

from exactloc.errors import InputError, LimitError, option

FilePath: TypeAlias = str | os.PathLike[str]

MAX_FILE_BYTES = 100_000_000

SHAPEFILE_PARTS = (".shx", ".dbf", ".prj", ".cpg")
MAPINFO_PARTS = (".dat", ".dbf", ".map", ".id", ".mid")
PARTS_BESIDE = {".shp": SHAPEFILE_PARTS, ".tab": MAPINFO_PARTS, ".mif": MAPINFO_PARTS}
"""The endings of the files that are read with one that has this ending."""

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def name_of(path: FilePath) -> str:
    """What messages call the file."""
    return "standard input" if path == "-" else os.fspath(path)


def file_and_part(source: str) -> tuple[str, str | None]:
    """The longest path that exists, and what follows it after a colon, as in "book.xlsx:2020"."""
    path = source
    while ":" in path and not os.path.exists(path):
        path = path.rpartition(":")[0]
    if path != source and os.path.isfile(path):
        return path, source[len(path) + 1 :] or None
    return source, None


def label_and_source(text: str) -> tuple[str | None, str]:
    """The two halves of "homes=homes.csv" or "500m=river.shp". A path that exists has no label."""
    label, equals, source = text.partition("=")
    if not equals or re.search(r"[/\\]", label) or os.path.exists(file_and_part(text)[0]):
        return None, text
    return label.strip(), source


def read_bytes(path: FilePath) -> bytes:
    """The file's contents, or standard input's for "-"."""
    try:
        if path == "-":
            data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        else:
            with open(path, "rb") as file:
                data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None
    if len(data) > MAX_FILE_BYTES:
        raise LimitError(f"it is larger than the limit of {MAX_FILE_BYTES // 10**6} MB")
    return data


def unicode_encoding(data: bytes) -> str:
    """The encoding that a byte-order mark, or else the pattern of zero bytes, points to."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if 4 * abs(even - odd) > len(data[:400]):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def decode(data: bytes, encoding: str | None = None) -> str:
    """The text, without its byte-order mark or a DOS end-of-file mark."""
    encoding = encoding or unicode_encoding(data)
    try:
        return data.decode(encoding).lstrip("\ufeff").rstrip("\x1a")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"line {line} is not {encoding.upper()} text; save it as UTF-8 or give "
            + option("encoding")
        ) from None
    except (LookupError, UnicodeError):
        raise InputError(f"{encoding!r} is not a text encoding that Python knows") from None


def read_text(path: FilePath) -> str:
    return decode(read_bytes(path))


def refuse_if_read_only(path: FilePath) -> None:
    """Renaming over a file needs no leave to write to it, and root needs none at all."""
    if os.path.isfile(path) and not (os.stat(path).st_mode & 0o222 and os.access(path, os.W_OK)):
        raise InputError(f"{name_of(path)}: cannot write it: it is read-only")


def write_whole(path: FilePath, data: bytes) -> None:
    """Write the file whole or not at all: beside it first, and then renamed over it.

    A pipe, a device or a stream that is already open, such as /dev/stdout, is written to in place.
    """
    try:
        descriptor = _open_descriptor(path)
        if descriptor is not None:
            sys.stdout.flush()
            with open(descriptor, "wb", closefd=False) as stream:
                stream.write(data)
        elif Path(path).exists() and not Path(path).is_file():
            Path(path).write_bytes(data)
        else:
            refuse_if_read_only(path)
            _replace(Path(path).resolve(), data)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{name_of(path)}: cannot write it: {error.strerror}") from None


def _open_descriptor(path: FilePath) -> int | None:
    """The descriptor that the path names, or standard output or error if it is that file."""
    if named := re.fullmatch(r"/(?:dev|proc/self)/fd/([0-9]{1,9})", os.path.abspath(path)):
        return int(named[1])
    for descriptor in (1, 2):
        with suppress(OSError):
            if os.path.samestat(os.stat(path), os.fstat(descriptor)):
                return descriptor
    return None


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".exactloc-{secrets.token_hex(8)}")
    try:
        draft.write_bytes(data)
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
