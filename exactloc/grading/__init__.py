"""Grading another solver's answer against the true one."""
