"""Users' polygons as a region: a fault is traced to its feature, and is repaired on request."""

from collections.abc import Sequence

from exactloc.errors import InputError, LimitError, notice, option, within
from exactloc.geometry.kernel.rings import Ring
from exactloc.geometry.planar.overlay import combine
from exactloc.geometry.sets.region import Region


def checked_region(polygons: list[list[Ring]], repair: bool, places: Sequence[str] = ()) -> Region:
    """The union of the polygons. `places` says where each is in its source.

    A faulty polygon is repaired exactly, to what its outer ring winds round and no hole does.
    """
    try:
        return Region(polygons)
    except LimitError:
        raise
    except InputError:
        pass  # each polygon is checked by itself, to find the one at fault
    if not places:
        places = [f"polygon {i + 1}" if len(polygons) > 1 else "" for i in range(len(polygons))]
    sound: list[Sequence[Ring]] = []
    for polygon, place in zip(polygons, places, strict=True):
        with within(place):
            sound += _checked(polygon, repair)
    if not sound:
        raise InputError("it has no area, even when it is repaired")
    return Region(sound)


def _checked(polygon: list[Ring], repair: bool) -> Sequence[Sequence[Ring]]:
    try:
        return Region({"type": "Polygon", "coordinates": polygon}).polygons
    except LimitError:
        raise
    except InputError as fault:
        if not repair:
            raise InputError(f"{fault}; to repair it, give {option('repair', True)}") from None
        notice(f"{fault}; it was repaired")
    return combine([[ring] for ring in polygon], lambda layers: layers.keys() == {0})
