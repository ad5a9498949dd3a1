"""Exact plane geometry: points, lines, polygons, planar maps and point sets. No criteria."""
