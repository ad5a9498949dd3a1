"""The `exactloc` command."""
