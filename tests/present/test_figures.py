import html
import pickle
from xml.etree import ElementTree

import pytest
from gmpy2 import mpq
from helpers import DATA, box
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import ConnectionPatch, Patch

from exactloc import Problem, example, problem_from_data, solve
from exactloc.errors import printable
from exactloc.exact.interval import Interval
from exactloc.geometry.approximate.shapes import Shapes
from exactloc.geometry.approximate.thumbnail import thumbnail
from exactloc.geometry.kernel.form import Form
from exactloc.geometry.kernel.primitives import Point
from exactloc.geometry.parts.kinds import Area, Band, Segment
from exactloc.geometry.sets.region import Region
from exactloc.model.problem import annotated
from exactloc.present.figure.canvas import Scale
from exactloc.present.figure.plot import picture
from exactloc.present.maps.framing import main_view
from exactloc.present.maps.scenes import scene_of

TOWNS, OUTLINE = DATA / "ibaraki" / "towns.csv", DATA / "ibaraki" / "outline.geojson"
SITES = [(1, 1), (8, 2), (3, 8)]
SMALL = Problem(SITES, ["center", "anticenter"], box(0, 0, 12, 12))
ISLANDS = [[box(0, 0, 10, 10)], [box(11, 0, 12, 1)], [box(200, 0, 201, 1)], [box(0, 90, 1, 91)]]
RECTILINEAR = example("ibaraki").replace(distance="rectilinear")


def drawn(problem, **options):
    answer = solve(problem)
    axes = Figure().subplots(1, 1 if answer.front is None else 2, squeeze=False)[0]
    answer.plot(axes, **options)
    return axes


def labelled(axes):
    handles, labels = axes.get_legend_handles_labels()
    return dict(zip(labels, handles, strict=True))


def texts(problem):
    return {
        element.text for element in ElementTree.fromstring(picture(solve(problem), "svg")).iter()
    }


def colours(artists):
    """With their opacity. Hollow markers, and the white of a legend's frame, are left out."""
    found = set()
    for artist in artists:
        if isinstance(artist, Patch):
            found.add(
                artist.get_facecolor() if artist.get_facecolor()[3] else artist.get_edgecolor()
            )
        elif isinstance(artist, Line2D) and str(artist.get_markerfacecolor()) not in (
            "none",
            "white",
        ):
            found.add(to_rgba(artist.get_color(), artist.get_alpha()))
    return found


@pytest.mark.parametrize(
    "problem",
    [
        SMALL,
        RECTILINEAR,
        SMALL.replace(criteria=["weber", "center", "range"]),
        Problem([(0, 0)], ["weber", "anticenter"], box(0, 0, 1, 1), distance="chebyshev"),
        Problem(
            [(0, 0), (0, -9)],
            ["weber", "anticenter"],
            [(k, k * k) for k in range(60)],
        ),
    ],
)
def test_the_legend_has_the_colours_that_are_drawn(problem):
    on_map, *others = drawn(problem, loci=False)
    legend = on_map.get_legend()
    keyed = colours(each for each in legend.findobj() if each is not legend.get_frame())
    graph = {tuple(lines.get_color()[0]) for lines in on_map.collections[:-1]}
    patches = [  # before matplotlib 3.10, an inset's frame and connectors are patches too
        patch
        for patch in on_map.patches
        if patch.get_label() != "_indicate_inset" and not isinstance(patch, ConnectionPatch)
    ]
    on_it = colours([*on_map.lines, *patches]) - {to_rgba("#F4F2EC")}
    assert keyed - graph == on_it
    for on_curve in others:
        assert colours(on_curve.lines) <= keyed and len(on_curve.lines) <= 25


def test_the_titles_say_what_is_shown():
    assert texts(SMALL.replace(distance="rectilinear", requirements="center<=11")) >= {
        "Best compromises between farthest site and nearest site",
        "Required: farthest site at most 11.",
        "Rectilinear distance.",
        "(a) Map",
    }


@pytest.mark.parametrize(
    ("size", "metres", "label", "end"),
    [
        (1500, 1, "x (m)", 1500),
        (10**7, 1, "x (km)", 10**4),
        (10**4, mpq(3048, 10**4), "x (km)", 3.048),
        (1000, mpq(3048, 10**4), "x (m)", 304.8),
        (10**402, 1, "x (×10³⁹⁹ km)", 1),
        (10**7, None, "x (×10⁶)", 10),
    ],
)
def test_axes_are_in_kilometres_if_the_unit_is_known(size, metres, label, end):
    scale = Scale([mpq(0), mpq(size)], metres=metres and mpq(metres))
    assert (scale.label("x"), scale(mpq(size))) == (label, end)


def test_a_zone_is_forbidden_and_a_lake_is_not():
    land = [box(0, 0, 1200, 1200), box(100, 100, 200, 200)]
    plain = problem_from_data([(500, 500)], "weber", land)
    zoned = problem_from_data([(500, 500)], "weber", land, forbid=box(400, 400, 600, 600))
    assert plain.ground == () and "forbidden" not in labelled(drawn(plain)[0])
    assert pickle.loads(pickle.dumps(zoned)).ground == tuple(plain.region.rings)
    assert labelled(drawn(zoned)[0])["forbidden"].get_hatch()
    assert annotated(zoned, ground=()).ground == ()


@pytest.mark.filterwarnings("ignore::exactloc.InputWarning")
def test_the_ground_is_projected_whichever_way_zones_are_taken_out():
    whole = problem_from_data(TOWNS, "weber", OUTLINE).region
    square = {"type": "Polygon", "coordinates": [box(140.201, 36.201, 140.301, 36.301)]}
    for forbid in (square, {"within": "2km", "of": TOWNS}):
        problem = problem_from_data(TOWNS, "weber", OUTLINE, forbid=[forbid])
        assert Region(problem.ground) == whole != problem.region


def test_a_remote_island_is_left_out_unless_the_answer_is_on_it():
    near, far = (Problem(SITES, criterion, ISLANDS) for criterion in ("weber", "anticenter"))
    assert main_view(scene_of(solve(near))) == (0, 0, 12, 10)
    assert main_view(scene_of(solve(far))) == (0, 0, 201, 10)
    assert drawn(near)[0].get_xlabel() == "x\n2 outlying parts out of view"
    assert {"(a) Map", "(b) Overview", "(c) Outlying part"} <= texts(far)
    mainland, island = drawn(far)[0].child_axes
    assert mainland.viewLim.width < 15 and island.viewLim.width < 2 and island.viewLim.x0 > 199


def test_loci_are_for_small_problems_unless_asked_for():
    for problem, loci, is_drawn in [
        (SMALL, None, True),
        (SMALL, False, False),
        (SMALL.replace(region=[(k, k * k) for k in range(60)]), None, False),
        (SMALL.replace(region=[(k, k * k) for k in range(60)]), True, True),
    ]:
        assert ("loci of the edges" in labelled(drawn(problem, loci=loci)[1])) == is_drawn


def test_the_command_takes_loci_with_a_plot(run, tmp_path):
    sites = "x,y\n" + "".join(f"{200 * k},{300 * k * k % 1700}\n" for k in range(17))
    command = ["solve", "--sites", "-", "-c", "weber", "-c", "center", "--loci"]
    assert "go with --plot" in run(*command, stdin=sites).stderr
    assert run(*command, "--plot", "a.svg", stdin=sites).exit_code == 0
    assert "locus of the boundary" in (tmp_path / "a.svg").read_text()


def test_the_open_side_of_an_area_is_where_a_piece_of_the_front_is_open():
    answer = solve(RECTILINEAR)
    answer.plot(axes := Figure().subplots())
    levels = [float(piece.start[0]) for piece in answer.front if not piece.closed[0]]
    spots = [(x, y) for x, y in labelled(axes)["edge that is left out"].get_xydata() if x == x]
    for x, y in spots:
        value = float(RECTILINEAR.values((1000 * x, 1000 * y))[0])
        assert min(abs(value - level) for level in levels) < 100


def test_an_open_side_may_be_a_circle():
    band = Band(0, Form(mpq(1)), Interval(mpq(1), mpq(4), (False, True)))
    ring = Area(Region(box(-3, -3, 3, 3)).polygons[0], band)
    (side,) = Shapes([ring], mpq(1, 1000)).open_sides([1])
    assert side[0] == side[-1] and all(abs(x * x + y * y - 1) < 0.01 for x, y in side)


SQUARE = Area(Region(box(0, 0, 4, 4)).polygons[0])
PIERCED = Area(Region([box(0, 0, 4, 4), box(1, 1, 2, 2)]).polygons[0])
A, B, C = (Point(mpq(x), mpq(9)) for x in (0, 1, 2))


@pytest.mark.parametrize(
    ("strict", "weak", "shows"),
    [
        ([SQUARE, Segment(A, B, (True, False))], [SQUARE, Segment(A, B)], False),
        ([Segment(A, B)], [Segment(A, C)], True),
        ([PIERCED], [SQUARE], True),
        ([SQUARE], [SQUARE, A], True),
    ],
)
def test_the_weak_set_shows_if_it_does_more_than_close_the_strict_one(strict, weak, shows):
    strict, weak = (Shapes(parts, mpq(1, 1000)) for parts in (strict, weak))
    assert weak.shows_beyond(strict, lambda p: (float(p.x), float(p.y))) == shows


def test_no_name_makes_an_svg_malformed():
    name = "a\uffff\ufffe\0\ud800"
    problem = Problem(
        SITES,
        [f"center@{name}", "anticenter"],
        box(0, 0, 12, 12),
        names=[name, "b", "c"],
        groups={name: [1, 1, 1]},
        requirements=f"center@{name}<=9",
    )
    assert r"a\uffff\ufffe\x00\ud800" in texts(problem)
    ElementTree.fromstring(f"<div>{solve(problem)._repr_html_()}</div>")
    ElementTree.fromstring(thumbnail([], name))


def test_printable_text_has_only_what_xml_allows():
    ElementTree.fromstring(f"<a>{html.escape(printable(''.join(map(chr, range(0x10100)))))}</a>")
