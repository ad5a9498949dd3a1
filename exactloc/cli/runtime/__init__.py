"""The command as a process: how it ends, prints and runs workers."""
