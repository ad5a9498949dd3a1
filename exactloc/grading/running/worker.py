"""Call a solver's function on problems: python worker.py FILE.py NAME [--serve]

Each line of standard input is a problem whose numbers are doubles, and gets a line of answer. With
--serve, a first line says that it is ready, and an exception is a reply and not the end. This
script imports nothing of exactloc, so the function runs as it would on its own.
"""

import importlib.util
import inspect
import json
import numbers
import os
import signal
import sys
import traceback
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np

_NAMES = ("sites", "weights", "populations", "scales", "region", "criteria", "problem")


def load(file: str, name: str) -> Callable[..., Any]:
    sys.path.insert(0, str(Path(file).resolve().parent))
    spec = importlib.util.spec_from_file_location("solver_under_test", file)
    if spec is None or spec.loader is None:
        sys.exit(f"{file} is not a Python file")
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)

    function: Callable[..., Any] | None = getattr(module, name, None)
    if not callable(function):
        sys.exit(f"{file} has no function called {name}")
    return function


def meanings_for(function: Callable[..., Any]) -> dict[inspect.Parameter, str]:
    """By name; or else the first is the sites, and the second the weights."""
    meanings = {}
    for index, own in enumerate(inspect.signature(function).parameters.values()):
        is_optional = own.default is not own.empty or own.kind in (
            own.VAR_POSITIONAL,
            own.VAR_KEYWORD,
        )
        if own.name in _NAMES:
            meanings[own] = own.name
        elif index == 0 or (index == 1 and not is_optional):
            meanings[own] = _NAMES[index]
        elif not is_optional:
            sys.exit(f"its parameter {own.name!r} is not one of {', '.join(_NAMES)}")
    return meanings


def inputs_of(problem: dict[str, Any]) -> dict[str, Any]:
    ones = [1] * len(problem["sites"])
    populations = np.array(problem.get("populations", ones), float)
    scales = np.array(problem.get("scales", ones), float)
    return {
        "sites": np.array(problem["sites"], float),
        "weights": populations * scales,
        "populations": populations,
        "scales": scales,
        "region": None if problem["region"] == "plane" else problem["region"],
        "criteria": problem["criteria"],
        "problem": problem,
    }


def as_json(value: Any) -> str:
    """It also takes arrays, other kinds of number, and shapely's points. A float is written in
    full, since its shortest decimal is another number, and may be past a fine tolerance."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    elif hasattr(value, "__geo_interface__"):
        value = value.__geo_interface__["coordinates"]

    match value:
        case dict():
            pairs = (f"{json.dumps(str(key))}: {as_json(own)}" for key, own in value.items())
            return "{" + ", ".join(pairs) + "}"
        case list() | tuple():
            return "[" + ", ".join(map(as_json, value)) + "]"
        case float():
            return str(Decimal(value))
        case None | int() | str():
            return json.dumps(value)
        case numbers.Number():
            return json.dumps(str(value))
    return json.dumps(repr(value))


def answer_to(
    line: str, function: Callable[..., Any], meanings: dict[inspect.Parameter, str]
) -> str:
    inputs, in_order, by_name = inputs_of(json.loads(line)), [], {}
    for parameter, meaning in meanings.items():
        if parameter.kind in (parameter.POSITIONAL_ONLY, parameter.VAR_POSITIONAL):
            in_order.append(inputs[meaning])
        else:
            by_name[parameter.name] = inputs[meaning]
    return as_json(function(*in_order, **by_name))


def main(file: str, name: str, *flags: str) -> None:
    problems, replies = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)  # the function cannot take the next problem
    os.dup2(2, 1)  # whatever the function prints is no answer
    function = load(file, name)
    meanings = meanings_for(function)
    if flags:
        print("ready", file=replies, flush=True)

    for line in problems:
        try:
            reply = answer_to(line, function, meanings)
        except Exception:
            if not flags:
                raise
            reply = json.dumps({"raised": traceback.format_exc(limit=-3).strip()})
        print(reply, file=replies, flush=True)

    if flags and hasattr(os, "killpg"):
        # Its owner has gone without ending it. The function may have left threads or processes.
        os.killpg(os.getpid(), signal.SIGKILL)


if __name__ == "__main__":
    main(*sys.argv[1:])
