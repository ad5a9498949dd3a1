"""Finding the few small patches of a large problem that can hold its answer.

Floats appear here and nowhere else in the solvers. They only ever discard a box or settle a
site's weight, under the error bounds that the manual's page on pruning derives.
"""
