"""One module for each command, and the words and JSON that only it prints."""
