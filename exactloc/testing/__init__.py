"""Test your own solver: Hypothesis strategies that construct degenerate problems."""

from exactloc.testing.assertions import assert_correct
from exactloc.testing.strategies import criteria, problems, regions, sites

__all__ = ["assert_correct", "criteria", "problems", "regions", "sites"]
