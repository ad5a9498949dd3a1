"""Which boxes to split, and when to stop. A fault here could cost only time."""
