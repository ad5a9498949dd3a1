"""The JSON formats of exactloc's own problem and answer files."""
