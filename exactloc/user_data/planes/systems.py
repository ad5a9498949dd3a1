"""Which coordinate system each layer is in.

Degrees are never to be treated as planar, nor small planar numbers as degrees. What a source
declares is believed unless its numbers belie it; the rest is inferred from the other layers, and
announced.
"""

from collections.abc import Sequence
from dataclasses import replace

from exactloc.errors import InputError, notice, notices_to, option, quoted, within
from exactloc.geometry.kernel.primitives import Point, Vertex, point_text
from exactloc.model.projection import LONLAT, crs_of
from exactloc.user_data.layer import Axes, Layer

PLANAR, LOCAL = "planar", "local"


def fits_degrees(points: Sequence[Vertex]) -> bool:
    """In the usual range, which is a sign of degrees."""
    return all(-180 <= x <= 360 and -90 <= y <= 90 for x, y in points)


def may_be_degrees(points: Sequence[Vertex]) -> bool:
    """Maps of the Pacific carry their longitudes on past -180."""
    return all(-360 <= x <= 360 and -90 <= y <= 90 for x, y in points)


def swapped(points: Sequence[Vertex]) -> list[Vertex]:
    return [Point(y, x) for x, y in points]


def has_fine_decimals(points: Sequence[Vertex]) -> bool:
    """Mostly with three decimals or more, and not just in the unit square."""
    fine = sum(100 % int(value.denominator) != 0 for point in points for value in point)
    return fine > len(points) and not all(abs(value) <= 1 for point in points for value in point)


def _looks_like_degrees(layer: Layer) -> bool:
    points = layer.vertices()
    fits = may_be_degrees(points) if layer.axes is Axes.GEOJSON else fits_degrees(points)
    fits = fits or (layer.axes is Axes.UNKNOWN and fits_degrees(swapped(points)))
    return fits and has_fine_decimals(points)


def is_geographic(layer: Layer) -> bool:
    return layer.crs is not None and bool(crs_of(layer.crs).is_geographic)


def assign_systems(layers: Sequence[Layer], crs: str | None) -> str | None:
    """Set each layer's `crs`, and give the projected system that is named, if one is.

    The sites come first. If the result and every `crs` are None, everything is plainly planar.
    """
    asked = crs_of(crs) if crs and crs not in (PLANAR, LOCAL) else None
    if asked and not (asked.is_geographic or asked.is_projected):
        raise InputError(f"{option('crs', crs)} is neither a projection nor longitude and latitude")
    projection = crs if asked and asked.is_projected else None
    for layer in layers:
        with within(layer.title):
            if crs == PLANAR:
                _make_planar(layer)
            else:
                _settle_label(layer, projection)
    if crs == PLANAR:
        return None
    stated = [layer.crs for layer in layers if layer.crs and not is_geographic(layer)]
    target = projection or next(iter(stated), None)
    degrees = crs if asked and asked.is_geographic else None
    if not degrees and (
        (crs == LOCAL and not target) or _degrees_are_evident(layers, target is not None)
    ):
        degrees = LONLAT
    for layer in layers:
        if layer.crs is None:
            with within(layer.title):
                _infer(layer, layers, target, degrees)
                if target != crs and layer.crs is not None and layer.crs == target:
                    name = crs_of(layer.crs).name
                    notice(
                        f"it was taken to be in {name}, "
                        f"as another file is (if not: {option('crs')})"
                    )
    return None if crs == LOCAL else target


def assign_systems_with_others(
    main: Sequence[Layer], others: Sequence[Layer], crs: str | None
) -> str | None:
    """The same, with a caution if the plane is another than it would be without the others.

    Nobody expects a forbidden zone or a river to change the distances between the sites.
    """
    copies = [replace(layer, cautions=[]) for layer in main]
    stating = [layer for layer in others if layer.crs]  # before the rest are given one
    target = assign_systems([*main, *others], crs)
    if not others:
        return target
    try:
        with notices_to(lambda _: None):
            target_alone = assign_systems(copies, crs)
    except InputError:  # without them there is no plane at all
        return target
    if target and target != target_alone:
        cause = next(layer for layer in stating if layer.crs == target)
        with within(cause.title):
            cause.caution(
                f"the problem is solved in this file's projection, {quoted(crs_of(target).name)}, "
                f"and would not be without it. To choose the projection, give {option('crs')}"
            )
    elif is_geographic(main[0]) != is_geographic(copies[0]):
        now, alone = ("degrees", "planar") if is_geographic(main[0]) else ("planar", "degrees")
        with within(main[0].title):
            main[0].caution(
                f"its coordinates were read as {now}, but would be read as {alone} without "
                f"{' and '.join(layer.title for layer in others)}. To say which they are, give "
                f"{option('crs', LONLAT)} or " + option("crs", PLANAR)
            )
    return target


def _make_planar(layer: Layer) -> None:
    """The user's word wins over a label of degrees, unless the numbers bear the label out."""
    says_degrees = layer.axes is Axes.LONLAT or (is_geographic(layer) and not _is_undefined(layer))
    if says_degrees and may_be_degrees(layer.vertices()):
        if layer.axes is Axes.LONLAT or has_fine_decimals(layer.vertices()):
            raise InputError("it says that it is in degrees, so it cannot be planar")
        layer.caution("it says that it is in degrees, but was read as planar, as asked")
    layer.crs = None


def _is_undefined(layer: Layer) -> bool:
    """A GeoPackage must name a system, and has two names for none."""
    return layer.crs is not None and crs_of(layer.crs).name.lower().startswith("undefined")


def _settle_label(layer: Layer, projection: str | None) -> None:
    """Keep the system that the layer states, if it is one in which its numbers can be."""
    if layer.crs is not None:
        system = crs_of(layer.crs)
        if system.is_engineering or (_is_undefined(layer) and not fits_degrees(layer.vertices())):
            layer.crs = None
        elif not (system.is_geographic or system.is_projected):
            raise InputError(
                f"its system, {quoted(system.name)}, is a {system.type_name}: neither a projection "
                "nor longitude and latitude. To take x and y as they are, give "
                + option("crs", PLANAR)
            )
    layer.crs = layer.crs or (LONLAT if layer.axes is Axes.LONLAT else None)
    if is_geographic(layer):
        if projection and all(max(map(abs, point)) > 360 for point in layer.vertices()):
            notice(
                f"it says that it is in degrees, but cannot be, so was taken to be in {projection}"
            )
            layer.crs = projection
        else:
            _check_degrees(layer)


def _degrees_are_evident(layers: Sequence[Layer], has_target: bool) -> bool:
    if any(map(is_geographic, layers)):
        return True
    unstated = [layer for layer in layers if layer.crs is None]
    if any(e.axes in (Axes.GEOJSON, Axes.EAST_FIRST) and _looks_like_degrees(e) for e in unstated):
        return True
    fitting = [e for e in unstated if e.axes is Axes.GEOJSON and fits_degrees(e.vertices())]
    unlabelled = [layer for layer in layers if layer.axes is not Axes.PLANAR]
    return bool(fitting) and (
        has_target or len(fitting) == len(layers) or any(map(_looks_like_degrees, unlabelled))
    )


def _infer(layer: Layer, layers: Sequence[Layer], target: str | None, degrees: str | None) -> None:
    crs = option("crs")
    planar = option("crs", PLANAR)
    lonlat = option("crs", LONLAT)
    points = layer.vertices()
    if degrees and may_be_degrees(points):
        layer.crs = degrees
        if layer.axes is not Axes.GEOJSON:
            notice(f"its coordinates were read as longitude and latitude (if not: {planar})")
    elif degrees and not target:
        if fits_degrees(swapped(points)):
            _check_degrees(layer)
        raise InputError(
            f"its coordinates are not degrees, but {crs} or another file is in longitude and "
            f"latitude: they are different systems. Name this file's system with {crs}, or give "
            f"{planar} if nothing is in degrees"
        )
    else:
        layer.crs = target
        others = [other for other in layers if other is not layer]
        if _looks_like_degrees(layer):
            are_larger = bool(others) and not any(fits_degrees(o.vertices()) for o in others)
            if target or are_larger or all(each.axes is not Axes.PLANAR for each in layers):
                raise InputError(
                    "its coordinates look like longitude and latitude, and may be in a different "
                    f"system from the rest. If they are, {_how_to_say_degrees(layer)}; "
                    f"if not, give {planar}"
                )
        elif target or not (fits_degrees(swapped(points)) and has_fine_decimals(points)):
            if layer.axes is Axes.GEOJSON and fits_degrees(points):
                notice(f"its coordinates were read as planar; if they are degrees, give {lonlat}")
            return
        layer.caution(
            "its coordinates look like degrees, but were read as planar. If they are degrees, "
            f"{_how_to_say_degrees(layer)}; if not, {planar} says so"
        )


def _how_to_say_degrees(layer: Layer) -> str:
    lonlat = option("crs", LONLAT)
    if not layer.axis_columns:
        return f"put longitude first and give {lonlat}"
    points = layer.vertices()
    ways = []
    if fits_degrees(points):
        ways.append(f"{lonlat} for longitude first")
    if fits_degrees(swapped(points)):
        ways.append(f"{layer.columns_as('lat', 'lon')} for latitude first")
    if layer.axes is Axes.UNKNOWN:
        ways.reverse()
    return "give " + ", or ".join(ways)


def _check_degrees(layer: Layer) -> None:
    points = layer.vertices()
    if may_be_degrees(points):
        return
    index = next(i for i, point in enumerate(points) if not may_be_degrees([point]))
    if fits_degrees(swapped(points)):
        hint = "the axes seem to be swapped"
        if layer.axis_columns:
            hint += f". If so, give {layer.columns_as('lat', 'lon')}"
    else:
        hint = f"if it is in a projection, name that with {option('crs')}, or give "
        hint += option("crs", PLANAR)
    with within(layer.places[index] if layer.points and layer.places else ""):
        raise InputError(f"{point_text(points[index])} is not a longitude and a latitude; {hint}")


def caution_about_order(sites: Layer, *, has_region: bool) -> None:
    """Say so if east was assumed to come first, and the system or common habit has north first.

    For degrees, a region settles it: the sites are refused if they lie in it only when swapped.
    """
    if not (sites.is_order_assumed and sites.axis_columns and sites.crs):
        return
    system = crs_of(sites.crs)
    column = quoted(sites.axis_columns[0])
    first, second, *_ = system.axis_info
    is_unlabelled = sites.axes is Axes.UNKNOWN
    if system.is_geographic:
        if is_unlabelled and not has_region and fits_degrees(swapped(sites.vertices())):
            sites.caution(
                f"column {column} was taken as the longitude. If latitude comes first, give "
                f"{sites.columns_as('lat', 'lon')}; "
                f"if not, {sites.columns_as('lon', 'lat')} says so"
            )
    elif (first.direction, second.direction) == ("north", "east") and (
        is_unlabelled or first.abbrev.upper() == "X"
    ):
        sites.caution(
            f"in {system.name}, {first.abbrev or 'the first axis'} is north, but column {column} "
            f"was taken as east. If it is north, give {sites.columns_as('y', 'x')}; "
            f"if not, {sites.columns_as('x', 'y')} says so"
        )
