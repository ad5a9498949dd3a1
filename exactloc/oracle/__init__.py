"""The dominance test: an independent judge of any point, for any criteria and any region.

It uses neither the subdivision nor any solver, so where it agrees with them that is evidence.
"""
