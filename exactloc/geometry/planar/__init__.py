"""Plane graphs of segments, and the overlays of polygons that are built on them."""
