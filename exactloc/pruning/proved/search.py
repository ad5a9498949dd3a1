"""Split the region's box level by level, and keep the boxes that may hold an efficient point.

The boxes that are given back hold the whole weak Pareto set, and with it every optimum and every
tie. For each box that survives the sieve is either given back, or is inside one that is, or is
split into quarters that all go to the sieve. The strategy only chooses among those three.
"""

import itertools
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import Protocol, TypeAlias

import numpy as np

from exactloc.boxes.arrays import Flags, Indices
from exactloc.progress import track
from exactloc.pruning.proved.level import Level
from exactloc.pruning.proved.sieve import Sieve
from exactloc.pruning.proved.squares import Squares

Chosen: TypeAlias = tuple[Level, Flags]
"""Some boxes of one level."""

_MOST_GLANCED_AT = 32


class Step(Enum):
    """What to do with the boxes of a level that are not leaves."""

    SPLIT = auto()
    JOIN = auto()
    """Give back one box that holds them all."""
    GIVE_UP = auto()
    """Give back the first box, which holds the whole region."""


class Strategy(Protocol):
    def is_leaf(self, level: Level) -> Flags:
        """Which boxes to split no further."""

    def step(self, level: Level, onward: Indices) -> Step: ...

    def glances(self, level: Level, onward: Indices) -> int:
        """How many more times to split, by known forms alone, before sites are settled again."""

    def wholes(self, leaves: Sequence[Chosen]) -> list[Flags]:
        """For each level, the boxes to give back in place of what survives within them."""


def surviving_boxes(sieve: Sieve, strategy: Strategy) -> list[Chosen]:
    """None at all, if the sieve finds the better point that it is after."""
    level = sieve.sift(sieve.top, sieve.top.squares)
    leaves: list[Chosen] = []
    for _ in track(itertools.count(), "boxes", 24):
        is_leaf = strategy.is_leaf(level) | ~level.squares.can_be_split()
        leaves.append((level, is_leaf))
        onward = np.flatnonzero(~is_leaf)
        if sieve.better or not len(onward):
            break
        step = strategy.step(level, onward)
        if step is Step.GIVE_UP:
            return [_all_of(leaves[0][0])]
        if step is Step.JOIN:
            joined = sieve.sift(sieve.top, level.squares.some(onward).around())
            return [] if sieve.better else [*_unbeaten(sieve, leaves), _all_of(joined)]
        level = sieve.sift(level, _parts(sieve, level, onward, strategy))
    if sieve.better:
        return []
    leaves = _unbeaten(sieve, leaves)
    return _outermost(leaves, strategy.wholes(leaves))


def covering_boxes(sieve: Sieve, strategy: Strategy) -> Iterator[Chosen]:
    """Boxes that cover the whole region, a few at a time, with nothing discarded."""
    stack = [(sieve.top, sieve.top.squares)]
    while stack:
        level = sieve.keep_all(*stack.pop())
        is_leaf = strategy.is_leaf(level) | ~level.squares.can_be_split()
        yield level, is_leaf
        onward = np.flatnonzero(~is_leaf)
        for start in range(0, len(onward), 4):
            stack.append((level, level.squares.quarters(onward[start : start + 4])))


def _parts(sieve: Sieve, level: Level, onward: Indices, strategy: Strategy) -> Squares:
    """The quarters of these boxes, or smaller parts still, less what known forms rule out."""
    squares, forms = level.squares.quarters(onward), level.forms
    if forms is None:
        return squares
    for _ in range(strategy.glances(level, onward)):
        squares = squares.some(sieve.not_ruled_out(forms, squares))
        if len(squares.x) > _MOST_GLANCED_AT or not squares.can_be_split().all():
            break
        forms = sieve.glance(level, squares)
        quarters = squares.quarters(np.arange(len(squares.x)))
        squares = quarters._replace(rows=squares.rows.repeat(4))
    return squares.some(sieve.not_ruled_out(forms, squares))


def _all_of(level: Level) -> Chosen:
    return level, np.ones(len(level.regions), bool)


def _unbeaten(sieve: Sieve, leaves: Sequence[Chosen]) -> list[Chosen]:
    """Better points may have been found since a leaf was sifted."""
    return [(level, is_leaf & ~sieve.rules.beat(level.floors)) for level, is_leaf in leaves]


def _outermost(leaves: Sequence[Chosen], wholes: Sequence[Flags]) -> list[Chosen]:
    """Each leaf and each whole box, unless it is inside another."""
    chosen, is_open = [], np.ones(1, bool)
    for (level, is_leaf), is_whole in zip(leaves, wholes, strict=True):
        is_open = is_open[level.squares.rows]
        is_taken = is_open & (is_leaf | is_whole)
        chosen.append((level, is_taken))
        is_open &= ~is_taken
    return chosen
