"""A region cut into cells, on each of which every criterion is one form."""
