"""What is known of the boxes that survive at one depth of the search."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from exactloc.boxes.arrays import Flags, Floats
from exactloc.boxes.clipped_region import ClippedRegion
from exactloc.pruning.proved.centres import AtCentres
from exactloc.pruning.proved.contests import Contests
from exactloc.pruning.proved.rules import Floors
from exactloc.pruning.proved.squares import Squares


class KnownForms(NamedTuple):
    """A criterion's forms at some centres, which it is nowhere below."""

    centres: AtCentres
    feasible: Flags


@dataclass(frozen=True, eq=False)
class Level:
    """Every list and array has an entry for each box."""

    squares: Squares
    """Their rows are those of their parents, in the level before."""
    regions: list[ClippedRegion]
    contests: list[Contests]
    """One for each criterion, with a row for each box."""
    floors: Floors
    pairs: Floats
    """About how many pairs of sites can change places. Only the strategy reads it."""
    before: Level | None = None
    forms: KnownForms | None = None
    """If there is one criterion, and it is the greatest of its forms."""
