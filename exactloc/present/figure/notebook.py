"""A figure that a notebook shows only once."""

from typing import Any

import matplotlib
from matplotlib import pyplot
from matplotlib.figure import Figure


class ShownOnce(Figure):
    """A notebook shows the value of a cell, and then every figure that pyplot still has open.

    So this one is closed when it has been shown. Until then pyplot has it, as it has any other.
    """

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        """IPython calls it to show an object, and fills in the picture by its own rules."""
        if "inline" in matplotlib.get_backend():
            pyplot.close(self)
        return {}


def new_figure() -> Figure:
    return pyplot.figure(layout="constrained", FigureClass=ShownOnce)
