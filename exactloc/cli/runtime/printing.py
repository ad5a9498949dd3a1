"""Printing while a progress bar may be on the terminal."""

import click

from exactloc.progress import bar_hidden


def echo(text: str, *, err: bool = False) -> None:
    with bar_hidden():
        click.echo(text, err=err)
