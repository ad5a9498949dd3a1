"""Whether any of many points is below each of many others, on every coordinate. It only compares.

For each coordinate, the points that are below a value are a prefix of their sorted order. Each
prefix is kept as a row of bits, so one question is an AND of a few short rows.
"""

import numpy as np

from exactloc.boxes.arrays import Flags, Floats

_POINTS_AT_ONCE = 1024
_QUESTIONS_AT_ONCE = 4096


def any_is_below(points: Floats, others: Floats, *, strictly: bool) -> Flags:
    """For each of the others. Both arrays are indexed by coordinate and point.

    >>> points, others = np.array([[0.0, 2], [2, 0]]), np.array([[1.0, 2, 3], [1, 2, 1]])
    >>> any_is_below(points, others, strictly=True), any_is_below(points, others, strictly=False)
    (array([False, False,  True]), array([False,  True,  True]))
    """
    found = np.zeros(others.shape[1], bool)
    points = points[
        :, points[0].argsort()
    ]  # so that most questions need not be put to most batches
    for start in range(0, points.shape[1], _POINTS_AT_ONCE):
        batch = points[:, start : start + _POINTS_AT_ONCE]
        asked = np.flatnonzero(~found & (others >= batch.min(axis=1, keepdims=True)).all(axis=0))
        if len(asked):
            found[asked] = _by_prefixes(batch, others[:, asked], strictly)
    return found


def _by_prefixes(points: Floats, others: Floats, strictly: bool) -> Flags:
    count = points.shape[1]
    prefixes, lengths = [], []
    for values, limits in zip(points, others, strict=True):
        order = values.argsort()
        bits = np.zeros((count + 1, (count + 63) // 64), np.uint64)
        bits[np.arange(1, count + 1), order // 64] = np.uint64(1) << (order % 64).astype(np.uint64)
        prefixes.append(np.bitwise_or.accumulate(bits, axis=0))
        lengths.append(values[order].searchsorted(limits, "left" if strictly else "right"))

    found = np.empty(others.shape[1], bool)
    for start in range(0, len(found), _QUESTIONS_AT_ONCE):
        some = slice(start, start + _QUESTIONS_AT_ONCE)
        common = prefixes[0].take(lengths[0][some], axis=0)
        for rows, own in zip(prefixes[1:], lengths[1:], strict=True):
            common &= rows.take(own[some], axis=0)
        found[some] = common.any(axis=1)
    return found
