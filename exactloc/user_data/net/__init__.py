"""Checks under every reader, for sites that are no sites. They warn, and change nothing."""
