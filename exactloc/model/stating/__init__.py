"""Reading what a caller states: sites, their lists, and the region."""
