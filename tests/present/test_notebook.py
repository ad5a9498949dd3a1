import math
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from gmpy2 import mpq
from helpers import DATA, box, uniform

from exactloc import Point, PointSet, Problem, Region, example, load_answer, shortlist, solve
from exactloc.geometry.sets.region import canonical_region

IBARAKI = solve(example("ibaraki"))
SVG = "{http://www.w3.org/2000/svg}"


def points(pairs):
    return tuple(Point(mpq(x), mpq(y)) for x, y in pairs)


@pytest.mark.parametrize(
    "item",
    [
        PointSet(points([(1, 2)])),
        PointSet(points([(10**400, 0), (10**400 + 1, 0)])),
        PointSet(points([(0, 0), (0, mpq(1, 10**400))])),
        Region(box(0, 0, 10**400, 10**400)),
        IBARAKI.pareto,
        IBARAKI.problem.region,
        load_answer(DATA / "formats" / "answer-1-bands.json").pareto,
        load_answer(DATA / "formats" / "answer-2-curved.json").pareto,
        solve(Problem([(0, 0)], "weber", box(-5, -5, 5, 5), requirements="anticenter>=2"))
        .optima[0]
        .locations,
    ],
)
def test_sets_and_regions_fit_their_pictures(item):
    paths = ElementTree.fromstring(item._repr_svg_()).iter(f"{SVG}path")
    data = "".join(path.get("d") for path in paths).translate(str.maketrans("Mzh,", "    "))
    assert data and all(0 <= int(number) <= 600 for number in data.split())


def test_an_empty_set_says_so():
    assert "no points" in PointSet()._repr_svg_()


def test_huge_things_have_small_pictures():
    angles = (math.tau * k / 10_000 for k in range(10_000))
    disc = canonical_region(((points((math.cos(a), math.sin(a)) for a in angles),),))
    for item in (disc, PointSet(points(uniform(10_000)))):
        assert len(item._repr_svg_()) < 61_000


def test_an_answer_shows_a_map_without_matplotlib():
    code = (
        "import sys, exactloc as e; page = e.solve(e.example('five-sites'))._repr_html_();"
        "assert '<svg' in page and '<pre>' in page and 'matplotlib' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_reprs_are_short():
    assert repr(IBARAKI) == "<Answer: center, anticenter; 8 site(s); Pareto set of 20 segments>"
    assert repr(IBARAKI.pareto) == "<PointSet: 20 segments>"
    assert repr(IBARAKI.front).startswith("<Front: 20 piece(s), from about (2.366981e+9, ")
    assert repr(PointSet(points([(1, 2)]))).startswith("PointSet(points=((1, 2),), segments=()")
    many = Problem(uniform(300), "weights:" + ",".join(["1"] * 300))
    assert len(repr(solve(many))) < 100 and len(repr(solve(many).optima[0])) < 100
    listed = shortlist(Problem([(0, 0), (2, 0)], "weber", "bbox"), [(1, 0), (0, 0)])
    assert repr(listed) == "<Shortlist: 2 candidates, 1 optimal>"
