"""Grading where there is no exact answer: by enclosures, with ever more digits."""
