"""What a problem and its answer are: criteria, sites, the subdivision into cells, results."""
