"""How many people are within a distance of a place."""

from gmpy2 import mpq

from exactloc.errors import InputError, quoted
from exactloc.geometry.kernel.primitives import Location
from exactloc.model.inhabitants import Inhabitants, Population
from exactloc.model.readings import read_length


def read_radius(value: object, metres: mpq | None) -> mpq:
    radius = read_length(value, metres)
    if radius < 0:
        raise InputError(f"a distance cannot be negative, as {quoted(value)} is")
    return radius


def mass_within(group: Inhabitants, point: Location, radius: mpq) -> Population:
    """By the problem's distance, with no scales and no regard to existing facilities. Those who
    are at just that distance count."""
    distance = group.distance
    most = radius**distance.power
    units = sum(
        place.population
        for place in group.places
        if distance.to_site(place.shape or place.point, point) <= most
    )
    return units if group.unit == 1 else units * group.unit
