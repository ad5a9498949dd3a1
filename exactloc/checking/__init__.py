"""Judging the points that a person proposes, one by one or as a shortlist."""
