"""The paper's Algorithms 1 to 3, and the solvers for what it leaves out. See `dispatch.py`."""
