"""Exact sets of locations, and regions."""
