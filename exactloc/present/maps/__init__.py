"""What the figures, the page and a notebook's small map have in common."""
