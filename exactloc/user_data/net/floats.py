"""What the checks share. Floats serve, since nothing but a warning rests on them."""

from collections.abc import Sequence

from exactloc.model.inhabitants import Population

MOST_NAMED = 10

_LARGEST = 10**100


def bounded_floats(values: Sequence[Population]) -> list[float]:
    """Small enough that no sum or product of two overflows."""
    if min(values) >= -_LARGEST and max(values) <= _LARGEST:
        return list(map(float, values))
    return [float(max(-_LARGEST, min(value, _LARGEST))) for value in values]
