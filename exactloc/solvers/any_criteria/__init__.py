"""The Pareto set of any criteria on any region. The manual's page on conics has the proof."""
