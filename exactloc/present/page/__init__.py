"""The answer as one HTML file to explore it on. Its figures are floats, and only ever shown."""
