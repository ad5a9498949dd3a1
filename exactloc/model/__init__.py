"""What a problem and its answer are: criteria, sites, distances and results."""
