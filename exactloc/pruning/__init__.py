"""Finding the few small patches of a large problem that can hold its answer.

To believe an answer, read `proved/` beside the manual's page on pruning, starting from
`proved/search.py`; and then `finishing/`, which works in rationals. `strategy/`, `guesses.py` and
`work.py` are merely tuned. Whatever they return, the answer is the same.
"""
