"""Libraries that are installed only on request."""

import importlib
from typing import Any

from exactloc.errors import InputError


def require(module: str, extra: str, purpose: str) -> Any:
    """Import an optional library, or say which extra brings it."""
    try:
        return importlib.import_module(module)
    except ImportError:
        raise InputError(
            f"{purpose} needs {module.partition('.')[0]}, which comes with the extra '{extra}'. "
            f'In exactloc\'s folder, run: pip install ".[{extra}]"'
        ) from None
