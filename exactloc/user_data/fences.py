"""Data that was copied from Markdown, with the fence round it and perhaps some prose."""

import re
from itertools import accumulate

from exactloc.errors import notice

_FENCE = re.compile(r'[\s",;]*(?:```|~~~)[`~]* *[\w+-]*+[\s",;]*')
"""A spreadsheet may have quoted and padded it."""
_MAY_BE_DATA = re.compile(r'[0-9]"?\s*[,;|\t ]\s*"?-?[0-9]|^\s*[<{\[]')
_OPENS_WITHIN = 2_000


def without_fences(text: str) -> str:
    """What is outside the fences is made blank, so that every line keeps its number.

    A line that may be data stays, wherever it is.
    """
    if not _opens_with_a_fence(text):
        return text
    lines = text.splitlines(keepends=True)
    are_fences = [_FENCE.fullmatch(line) is not None for line in lines]
    fences_so_far = accumulate(map(int, are_fences))
    for index, count in enumerate(fences_so_far):
        is_outside = count % 2 == 0
        if are_fences[index] or (is_outside and not _MAY_BE_DATA.search(lines[index])):
            lines[index] = "\n"
    notice("it is in a Markdown fence, which was passed over with any prose round it")
    return "".join(lines)


def _opens_with_a_fence(text: str) -> bool:
    """A table's cell or a placemark's description may have a fence in it too."""
    for line in text[:_OPENS_WITHIN].splitlines():
        if _FENCE.fullmatch(line):
            return True
        if _MAY_BE_DATA.search(line) or line.count('"') % 2:
            return False
    return False
