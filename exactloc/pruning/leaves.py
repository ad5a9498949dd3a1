"""The pruning search and the exact cuts together."""

from collections.abc import Iterable, Iterator

from exactloc.model.patch import Patch
from exactloc.progress import track
from exactloc.pruning.box_search import Leaf
from exactloc.pruning.budget import Budget
from exactloc.pruning.exact_cuts import small_patches


def patches_of(leaves: Iterable[Leaf], budget: Budget) -> Iterator[Patch]:
    for patch, box in track(leaves, "exact boxes"):
        yield from small_patches(patch, box.corners(), budget)
