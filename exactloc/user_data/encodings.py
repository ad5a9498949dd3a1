"""Text in whatever encoding it was saved. A guess can only ever change names, and is announced."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from exactloc.errors import InputError, notice, option
from exactloc.files import decode, unicode_encoding

_SINGLE_BYTE = ["cp1252", "cp1250", "cp1251", "cp1253", "cp850", "mac_roman"]
_MULTIBYTE = ["gb18030", "cp949", "big5"]
_JAPANESE = re.compile("[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]{2,}")
_LATIN_RUN = re.compile("[^\x00-\x7f]{4,}")
_MINUTES = re.compile("[0-9]° ?[0-9.]+′")
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,80}encoding=["']([\w.-]{1,30})["']""")
_SAMPLE = 1_000_000


def decode_any(data: bytes, encoding: str | None) -> str:
    if encoding or unicode_encoding(data) != "utf-8":
        return decode(data, encoding)
    with suppress(InputError):
        return decode(data)
    declared = _DECLARED.match(data)
    if declared and not declared[1].lower().startswith(b"utf"):
        return decode(data, declared[1].decode())
    return decode(data, _announced_guess(data))


def decode_fields(columns: Sequence[list[Any]], encoding: str | None) -> list[list[Any]]:
    """Texts that were read byte for byte as Latin-1, in their own encoding."""
    texts = (cell for column in columns for cell in column if isinstance(cell, str))
    data = "\n".join(text for text in texts if not text.isascii()).encode("latin-1")
    if encoding:
        decode(b"", encoding)  # which refuses a name that Python does not know
    elif _reads_as(data, "utf-8"):
        encoding = "utf-8"
    else:
        encoding = _announced_guess(data.replace(b"|", b"@"))  # no bar separates anything here
    return [
        [
            c.encode("latin-1").decode(encoding, "replace") if isinstance(c, str) else c
            for c in cells
        ]
        for cells in columns
    ]


def _reads_as(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _announced_guess(data: bytes) -> str:
    sample = data[:_SAMPLE].rpartition(b"\n")[0] if len(data) > _SAMPLE else data
    guess = _evident_multibyte(sample) or _guess(sample, [*_SINGLE_BYTE, *_MULTIBYTE])
    if guess not in _SINGLE_BYTE and _reads_as(data, guess) and _eats_cells(data, guess):
        guess = _guess(sample, _SINGLE_BYTE)
    if guess != "utf-8":
        advice = f"if names look wrong, give {option('encoding')}"
        notice(f"it is not UTF-8, and was read as {guess}; {advice}")
    return guess


def _evident_multibyte(data: bytes) -> str | None:
    """Japanese text, and degrees with minutes. Short tables of them mislead the detectors."""
    for encoding in ("cp932", "gb18030"):
        if _reads_as(data, encoding) and _MINUTES.search(data.decode(encoding)):
            return encoding
    if _reads_as(data, "cp932"):
        text = data.decode("cp932")
        if 2 * sum(map(len, _JAPANESE.findall(text))) > sum(not c.isascii() for c in text):
            return "cp932"
    return None


def _guess(data: bytes, encodings: list[str]) -> str:
    """The commonest code page is recognised here, since short tables mislead the detectors."""
    if _reads_as(data, "cp1252"):
        text = data.decode("cp1252")
        odd = [c for c in text if not (c.isascii() or c.isalpha() or c in "\xa0’‘“”–—°€£´")]
        if not odd and not _LATIN_RUN.search(text):
            return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_isolation=encodings).best()
    return best.encoding if best else "utf-8"  # which fails again, and names the line


def _eats_cells(data: bytes, encoding: str) -> bool:
    """Whether a code page of several bytes takes digits or separating bars into its letters.

    Bars separate if the lines have more nearly the same number of them as bytes than as text.
    """
    kept = data.decode(encoding).encode("ascii", "ignore")
    if any(data.count(digit) != kept.count(digit) for digit in b"0123456789"):
        return True
    if data.count(b"|") == kept.count(b"|"):
        return False
    bars, as_bytes = _usual_bars(data)
    bars_kept, as_text = _usual_bars(kept or b" ")
    if not (bars and bars_kept):
        return False
    if as_bytes == as_text:
        raise InputError(
            f"it is not UTF-8, and its columns depend on its encoding; give {option('encoding')}"
        )
    return as_bytes > as_text


def _usual_bars(data: bytes) -> tuple[int, int]:
    """The commonest number of bars on a line, and how many lines have that number."""
    return Counter(line.count(b"|") for line in data.splitlines() if line).most_common(1)[0]
