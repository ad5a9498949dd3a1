"""Text in whatever encoding it was saved. A guess can only ever change names, and is announced."""

import re
from contextlib import suppress

from exactloc.errors import InputError, notice, option
from exactloc.files import decode, unicode_encoding

_OTHERS = ["cp1250", "cp1251", "cp1253", "cp850", "mac_roman", "gb18030", "cp949", "big5"]
_JAPANESE = re.compile("[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]{2,}")
_LATIN_RUN = re.compile("[^\x00-\x7f]{4,}")


def decode_any(data: bytes, encoding: str | None) -> str:
    if encoding or unicode_encoding(data) != "utf-8":
        return decode(data, encoding)
    with suppress(InputError):
        return decode(data)
    guess = _guess(data[:1_000_000].rpartition(b"\n")[0] if len(data) > 1_000_000 else data)
    text = decode(data, guess)
    notice(
        f"it is not UTF-8, and was read as {guess}; if names look wrong, give {option('encoding')}"
    )
    return text


def _guess(data: bytes) -> str:
    """The two commonest code pages are told apart here: short tables mislead the detectors."""
    with suppress(UnicodeDecodeError):
        text = data.decode("cp932")
        if 2 * sum(map(len, _JAPANESE.findall(text))) > sum(not c.isascii() for c in text):
            return "cp932"
    with suppress(UnicodeDecodeError):
        text = data.decode("cp1252")
        odd = [c for c in text if not (c.isascii() or c.isalpha() or c in "\xa0’‘“”–—°€")]
        if not odd and not _LATIN_RUN.search(text):
            return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_isolation=["cp1252", *_OTHERS]).best()
    return best.encoding if best else "utf-8"  # which fails again, and names the line
