"""Enclosures: proved bounds on the optima and the Pareto set, for any distance.

To believe one, read `proved/` beside the manual's page on how enclosures are proved. `strategy/`
and `guesses.py` are merely tuned: they decide how narrow an enclosure is, and never whether it
holds.
"""
