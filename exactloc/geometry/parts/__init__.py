"""The parts that sets are made of: points, segments, areas, bands and arcs."""
