"""Answers as matplotlib figures."""
