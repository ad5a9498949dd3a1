"""Test your own solver: Hypothesis strategies that construct degenerate problems."""

from exactloc.testing.strategies import criteria, problems, regions, sites

__all__ = ["criteria", "problems", "regions", "sites"]
