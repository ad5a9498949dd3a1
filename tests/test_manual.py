"""The manual's shell examples and links. Its Python examples run as doctests."""

import doctest
import re
import shlex
import shutil
import sys
from pathlib import Path

import pytest

import exactloc
import exactloc.claims
import exactloc.testing

ROOT = Path(__file__).parents[1]
PAGES = {path: path.read_text("utf-8") for path in [ROOT / "README.md", *ROOT.glob("notes/*.md")]}
MANUAL = "\n".join(PAGES.values())


@pytest.mark.parametrize(
    "block", re.findall(r"```console\n(.*?)```", MANUAL, re.DOTALL), ids=lambda text: text[11:41]
)
def test_commands_print_what_the_manual_shows(run, tmp_path, monkeypatch, block):
    shutil.copytree(ROOT / "notes" / "walks", tmp_path, dirs_exist_ok=True)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=":")
    _, *steps = block.split("$ exactloc ")
    assert steps
    for command, _, shown in (step.partition("\n") for step in steps):
        printed = run(*shlex.split(command)).stdout
        assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed


def test_the_sample_problem_solves():
    (text,) = re.findall(r"```json\n(.*?)```", MANUAL, re.DOTALL)
    assert exactloc.solve(exactloc.problem_from_json(text)).pareto


def test_every_link_leads_somewhere():
    for page, text in PAGES.items():
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
            target = (page.parent / file).resolve() if file else page
            assert target.exists(), (page, file)
            titles = re.findall(r"^#+ (.*)", PAGES.get(target, ""), re.MULTILINE)
            slugs = [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]
            assert not anchor or anchor in slugs, (page, file, anchor)


def test_every_public_name_is_in_the_manual():
    names = [*exactloc.__all__, *exactloc.testing.__all__, *exactloc.claims.__all__]
    assert [name for name in names if not re.search(rf"\b{name}\b", MANUAL)] == []
