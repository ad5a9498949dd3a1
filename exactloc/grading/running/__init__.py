"""Running someone else's solver on problem after problem."""
