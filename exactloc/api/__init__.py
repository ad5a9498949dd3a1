"""The public functions, and the `Answer` that can describe and draw itself."""
