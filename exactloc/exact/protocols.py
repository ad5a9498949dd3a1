"""Teach `format` and `sympy.sympify` about exact numbers, which they refuse or turn to floats.

Most results are gmpy2's `mpq`, which has neither method and can be neither subclassed nor
assigned to. So they go straight into its dictionary. No method that gmpy2 defines is replaced.
"""

import ctypes
import gc

from gmpy2 import mpq

from exactloc.exact.formatting import formatted
from exactloc.exact.surd import Algebraic, Surd
from exactloc.exact.symbolic import as_expression


def install() -> None:
    for kind in (Surd, Algebraic, mpq):
        (methods,) = gc.get_referents(vars(kind))
        methods.setdefault("__format__", formatted)
        methods.setdefault("_sympy_", as_expression)
        ctypes.pythonapi.PyType_Modified(ctypes.py_object(kind))  # forget cached look-ups
