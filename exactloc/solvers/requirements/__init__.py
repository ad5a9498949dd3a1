"""Solving under requirements."""
