"""Points, lines, forms and polygons, and the predicates on them."""
