"""Algorithm 3: three or more convex criteria. `steps.py` has the paper's four steps."""
