"""`python -m exactloc` is the `exactloc` command."""

from exactloc.cli.main import main

if __name__ == "__main__":
    main(prog_name="exactloc")
