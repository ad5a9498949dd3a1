"""Exact real numbers: rationals, square roots and quadratic polynomials. No geometry."""
