"""Parts redrawn or measured to within a known error, or only for the eye."""
