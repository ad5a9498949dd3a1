"""The examples of notes/data.md, run on the files that the page itself prints."""

import doctest
import re
import shlex
import textwrap
from fractions import Fraction
from pathlib import Path

import pytest

from exactloc import InputError

pytestmark = pytest.mark.filterwarnings("ignore::exactloc.InputWarning")

PAGE = (Path(__file__).parents[2] / "notes" / "data.md").read_text("utf-8")


def printed_file(first_line):
    return textwrap.dedent(re.search(f"^    {first_line}.*\n(    .*\n)+", PAGE, re.MULTILINE)[0])


def test_the_commands(run, tmp_path):
    (tmp_path / "villages.csv").write_text(printed_file("name,lon,lat"))
    blocks = re.findall(r"```shell-session\n\$ exactloc (.*?)\n(.*?)```", PAGE, re.DOTALL)
    assert blocks
    for command, shown in blocks:
        printed = run(*shlex.split(command)).stdout
        assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed


@pytest.mark.parametrize("column", ["Residents all", "all"])
def test_the_statistical_table(read, column):
    assert read(printed_file("Parishes"), population=column).populations == (12500, 830, 0)


def test_the_doubtful_weights(read):
    rows = re.findall(r"\| `(.*?)` over `(.*?)` and `(.*?)` \| (\w[\w.]*)", PAGE)
    assert len(rows) == 3
    for *lines, weight in rows:
        if weight == "Refused":
            with pytest.raises(InputError, match="decimal="):
                read("\n".join(lines), population="3")
        else:
            assert read("\n".join(lines), population="3").populations[0] == Fraction(weight)
