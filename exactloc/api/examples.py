"""The problems that ship with the package."""

from pathlib import Path

from exactloc.errors import InputError, unknown
from exactloc.exact.surd import ONE
from exactloc.json_format.problems import decode_problem
from exactloc.json_format.text import parse
from exactloc.model.problem import Problem, annotated

EXAMPLES = ("ibaraki", "five-sites")


def example(name: str, criteria: object = None, *, with_populations: bool = False) -> Problem:
    """A problem that ships with exactloc, with its own criteria or with these.

    "ibaraki" is the paper's section 2.4: eight towns and the prefecture's outline, in metres.
    As in the paper each town counts once, unless `with_populations` is set.
    "five-sites" has the four criteria of the paper's section 4.4, on sites of our own.
    """
    if name not in EXAMPLES:
        raise unknown("example", name, EXAMPLES)
    document = parse((Path(__file__).parent.parent / "data" / f"{name}.json").read_text("utf-8"))
    if not with_populations:
        document.pop("populations", None)
    elif "populations" not in document:
        raise InputError(f"the example {name!r} has no populations")
    problem = decode_problem(document, criteria)
    return annotated(problem, known_metres=ONE) if name == "ibaraki" else problem
