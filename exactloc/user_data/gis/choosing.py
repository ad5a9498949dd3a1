"""What the PART of FILE:PART names: a layer, a feature, or LAYER:FEATURE."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Sequence

from exactloc.errors import InputError, quoted, unknown
from exactloc.user_data.cells.columns import column_for, key
from exactloc.user_data.cells.numerals import is_text
from exactloc.user_data.cells.rows import folded
from exactloc.user_data.gis.features import LINES, POINTS, POLYGONS, Feature, shapes_of

_A_NUMBER = re.compile(r"(parcel|plot|lot)(id|no|nr|num|number|ref)?|id|apn|pin|ref")
_MOST_LISTED = 20
_KINDS = {"Point": POINTS, "LineString": LINES, "Polygon": POLYGONS}


def layer_and_feature(part: str | None, layers: Collection[str]) -> tuple[str | None, str | None]:
    """A layer wins over a feature of the same name. Either name may have colons in it."""
    if part is None:
        return None, None
    layer = part
    while layer not in layers and ":" in layer:
        layer = layer.rpartition(":")[0]
    return (layer, part[len(layer) + 1 :] or None) if layer in layers else (None, part)


def choose_features(features: Sequence[Feature], name: str) -> list[Feature]:
    """The one feature that has this id or text: as written, or else in any case.

    Failing that, "#3" is the third feature, and "Point", "LineString" and "Polygon" are kinds.
    """
    spellings: list[Callable[[str], str]] = [str, folded]
    for spelling in spellings:
        wanted = spelling(name)
        found = [i for i, each in enumerate(features) if wanted in map(spelling, _texts(each))]
        if len(found) > 1:
            raise _several(features, found, name)
        if found:
            return [features[found[0]]]
    for index, feature in enumerate(features, 1):
        if name == f"#{index}":
            return [feature]
    if name in _KINDS:
        of_kind = [f for f in features if all(s.kind in _KINDS[name] for s in shapes_of(f))]
        if of_kind:
            return of_kind
    texts = dict.fromkeys(text for feature in features for text in _texts(feature))
    if not texts:
        raise InputError(f"it has no layer or feature {quoted(name)}: its features have no names")
    raise unknown("layer or feature", name, [text for text in texts if len(text) < 100][:20_000])


def name_of_feature(feature: Feature) -> str | None:
    labels = list(feature.properties)
    index = column_for("name", labels)
    name = None if index is None else feature.properties[labels[index]]
    return None if name is None else str(name)


def label_of_feature(feature: Feature) -> str | None:
    """Its name, or else the number that a register of parcels would give it."""
    if name := name_of_feature(feature):
        return name
    for label, value in feature.properties.items():
        if value not in (None, "") and _A_NUMBER.fullmatch(re.sub(r"[\W_]", "", label.lower())):
            return str(value)
    return None


def _texts(feature: Feature) -> list[str]:
    texts = [
        str(value)
        for label, value in feature.properties.items()
        if is_text(value) or (isinstance(value, int) and key(label) in ("id", "fid"))
    ]
    return texts if feature.id is None else [*texts, str(feature.id)]


def _several(features: Sequence[Feature], found: Sequence[int], name: str) -> InputError:
    """Each match is listed by its number, and by a text that is its alone if it has one."""
    uses = Counter(text for feature in features for text in set(_texts(feature)))
    lines = []
    for index in found[:_MOST_LISTED]:
        texts = [name_of_feature(features[index]) or "", *_texts(features[index])]
        own = next((text for text in texts if uses[text] == 1), None)
        lines.append(f"#{index + 1}" + (f" ({quoted(own)})" if own else ""))
    if len(found) > _MOST_LISTED:
        lines.append("...")
    return InputError(
        f"{len(found):,} features match {quoted(name)}: {', '.join(lines)}; "
        f"choose one, as in FILE:#{found[0] + 1}"
    )
