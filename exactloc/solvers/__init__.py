"""The paper's Algorithms 1 to 3, its assumptions of general position, and pruning."""
