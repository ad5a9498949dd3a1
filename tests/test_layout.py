"""Rules of the layout that import-linter cannot state."""

import ast
from pathlib import Path

import exactloc

SOURCES = sorted(Path(exactloc.__file__).parent.rglob("*.py"))
OF_NAMED_TUPLES = {"_replace", "_fields", "_asdict", "_make"}


def foreign_private_names(text):
    """The private names that a module imports or reads without having defined them."""
    defined, used = set(OF_NAMED_TUPLES), set()
    for node in ast.walk(ast.parse(text)):
        match node:
            case ast.FunctionDef(name=name) | ast.AnnAssign(target=ast.Name(id=name)):
                defined.add(name)
            case ast.Attribute(value=ast.Name(id="self"), attr=name, ctx=ast.Store()):
                defined.add(name)
            case ast.Attribute(attr=name) | ast.alias(name=name):
                used.add(name)
    return {name for name in used - defined if name[0] == "_" and not name.endswith("__")}


def test_no_private_name_is_read_from_outside_its_module():
    found = {path: foreign_private_names(path.read_text("utf-8")) for path in SOURCES}
    assert {path: names for path, names in found.items() if names} == {}


def test_such_a_read_would_be_seen():
    assert foreign_private_names("from a import _b\nproblem._places") == {"_b", "_places"}
