"""Rows that sum up their neighbours: totals, subtotals and averages, whatever they are called.

Honest data has sites that do so too: among weights from 1 to 9 they are everywhere. So each has a
chance of being luck, which is small if its numbers have many digits, or if weight and place both
agree. Subtotals follow one another down a table, in a *chain*, and then their chances multiply. A
chain is doubted if an honest table of this size would hardly ever have one as unlikely.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from gmpy2 import mpq

from exactloc.errors import first_few
from exactloc.exact.display import magnitude
from exactloc.model.inhabitants import Population
from exactloc.user_data.layer import Layer
from exactloc.user_data.net.coincidences import MEAN, WEIGHT_DIGITS, Site, coincidences
from exactloc.user_data.net.floats import MOST_NAMED, bounded_floats

_TOO_UNLIKELY = 0.003
"""How many such chains an honest table is expected to have."""
_FEWEST_SUMMED = 3
"""A site that is the sum of all the others is doubted whatever its chance, if they are so many."""
_LEVELS = 3
"""As of districts, provinces and the country."""
_SUMMING_WORD = re.compile(
    r"total|totaal|summe|gesamt|\b(sum|all|average|mean|итого|всего)\b|[合小総][計计]|平均", re.I
)
_CHANCE_OF_SUCH_A_WORD = 1e-4


class _Chain(NamedTuple):
    """Its last link, and the chain before that."""

    site: Site
    sign: str
    start: int
    chance: float
    earlier: "_Chain | None"


def mark_totals(layer: Layer) -> None:
    """This needs the rows in their order, so it comes before any are dropped or shared out."""
    points = layer.vertices()
    xs, ys = bounded_floats([x for x, _ in points]), bounded_floats([y for _, y in points])
    digits = [1 / int(max(x.denominator, y.denominator)) for x, y in points]
    signs: dict[int, str] = {}
    for weights in list(layer.weights().values()) or [[0] * len(points)]:
        sites = list(map(Site, range(len(points)), xs, ys, digits, _whole(weights)))
        if any(weights):
            sites = [site for site in sites if site.weight]
        for _ in range(_LEVELS):
            found = _doubted(sites[::-1], layer.names) | _doubted(sites, layer.names)
            if not found:
                break
            signs = found | signs
            sites = [site for site in sites if site.number not in found]
    if signs:
        layer.signs_of_totals = [signs.get(index, "") for index in range(len(points))]


def caution_about_totals(layer: Layer) -> None:
    for sign in filter(None, dict.fromkeys(layer.signs_of_totals)):
        indices = [index for index, own in enumerate(layer.signs_of_totals) if own == sign]
        named = first_few(indices, MOST_NAMED, layer.site_text)
        read = "was read as a site, but its"
        if len(indices) > 1:
            read = "were read as sites, but each one's"
        kind = "an average" if sign == MEAN else "a total"
        layer.caution(f"{named} {read} {sign} of its neighbours'; if it is {kind}, remove it")


def _whole(weights: Sequence[Population]) -> list[int]:
    total = mpq(sum(weights))
    if not total:
        return [0] * len(weights)
    scale = mpq(10) ** (WEIGHT_DIGITS - 1 - magnitude(total))
    whole = {weight: int(weight * scale + mpq(1, 2)) for weight in set(weights)}
    return [whole[weight] for weight in weights]


def _doubted(sites: Sequence[Site], names: Sequence[str] | None) -> dict[int, str]:
    """The sites that sum up those before them, by their numbers, each with its sign."""
    doubted: dict[int, str] = {}
    ending_at: dict[int, _Chain] = {}
    for start, end, chance, sign in coincidences(sites):
        site = sites[end]
        if names and end - start > 1 and _is_called_a_total(names, site, sites[start]):
            chance *= _CHANCE_OF_SUCH_A_WORD
        chain = _Chain(site, sign, start, chance, None)
        if earlier := ending_at.get(start - 1):
            chain = _Chain(site, sign, earlier.start, chance * earlier.chance, earlier)
        if end not in ending_at or chain.chance < ending_at[end].chance:
            ending_at[end] = chain

        positions = len(sites) - (end - chain.start)
        is_of_all = end - start == len(sites) - 1 >= _FEWEST_SUMMED and sign != MEAN
        if is_of_all or positions * chain.chance < _TOO_UNLIKELY:
            _add_links(chain, doubted)
    return doubted


def _is_called_a_total(names: Sequence[str], site: Site, summed: Site) -> bool:
    """In a list of Total's filling stations, the word says nothing."""
    own, other = (_SUMMING_WORD.search(names[each.number]) for each in (site, summed))
    return bool(own and not other)


def _add_links(chain: _Chain | None, doubted: dict[int, str]) -> None:
    while chain and chain.site.number not in doubted:
        doubted[chain.site.number] = chain.sign
        chain = chain.earlier
