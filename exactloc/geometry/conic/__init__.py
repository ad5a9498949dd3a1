"""Conics with rational coefficients, their parts, and their arrangements."""
