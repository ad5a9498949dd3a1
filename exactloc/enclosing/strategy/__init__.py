"""Which boxes to split, which points to try, and when to stop."""
