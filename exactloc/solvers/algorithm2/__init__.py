"""Algorithm 2: the Pareto set of two criteria. `steps.py` has the paper's four steps."""
