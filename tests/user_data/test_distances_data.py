import pytest
from gmpy2 import mpq
from helpers import box

from exactloc import InputError, InputWarning, problem_from_data

pytestmark = pytest.mark.filterwarnings("ignore::exactloc.InputWarning")

AREA = box(0, 0, 1000, 1000)


def features(*scales):
    points = ({"type": "Point", "coordinates": [200 * k, 300]} for k in range(len(scales)))
    pairs = zip(points, scales, strict=True)
    return {
        "type": "FeatureCollection",
        "features": [{"type": "Feature", "geometry": p, "properties": own} for p, own in pairs],
    }


def read(sites, criteria="weber", scales="w", **options):
    return problem_from_data(
        sites, criteria, AREA, distance="rectilinear", scales=scales, **options
    )


@pytest.mark.parametrize(
    ("content", "column"),
    [
        ("x,y,w\n0,300,2\n200,300,0.5\n", "w"),
        ("W;x;y\n2;0;300\n0,5;200;300\n", "w"),
        ("x,y,w\n0,300,200%\n200,300,50%\n", "w"),
        ("0 300 2\n200 300 1/2\n", "3"),
        ("wkt,w\nPOINT (0 300),2\nPOINT (200 300),0.5\n", "w"),
        ([{"x": 0, "y": 300, "w": 2}, {"x": 200, "y": 300, "w": 0.5}], "w"),
        (features({"w": 2}, {"w": "0.5"}), "w"),
    ],
)
def test_scales_are_read_from_any_source(saved, content, column):
    problem = read(saved(content), scales=column)
    assert problem.scales == (2, mpq(1, 2))
    assert problem.values((100, 310)) == (2 * 110 + 55,)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("x,y,w\n0,300,2\n200,300,0\n", "line 3, column 'w': a scale must be positive"),
        ("x,y,w\n0,300,-2\n200,300,1\n", "line 2, column 'w': a scale must be positive"),
        ("x,y,w\n0,300,2\n200,300,\n", "line 3, column 'w': the cell is empty"),
        ("x,y,w\n0,300,2\n200,300,high\n", "line 3, column 'w'"),
        ("x,y,w,w\n0,300,2,1\n", "several columns"),
        ("x,y,v\n0,300,2\n", "unknown column 'w'"),
        (features({"w": 2}, {}), "feature 2, column 'w': the cell is empty"),
        ([[0, 300], [200, 300]], "column"),
    ],
)
def test_a_bad_scale_is_refused_with_its_place(saved, content, words):
    with pytest.raises(InputError, match=words):
        read(saved(content))


def test_scales_stay_with_their_sites_when_some_are_dropped(saved):
    problem = read(saved("x,y,w\n1200,5,7\n10,10,2\n-50,5,9\n900,900,3\n"), drop_outside=True)
    assert problem.sites == ((10, 10), (900, 900)) and problem.scales == (2, 3)


def test_a_source_without_the_column_has_scales_of_one(saved):
    homes, shops = saved("x,y\n0,0\n10,0\n"), saved("x,y,w\n0,20,3\n")
    with pytest.warns(InputWarning, match="no column 'w', so each site has a scale of 1"):
        problem = read({"homes": homes, "shops": shops}, ["weber@homes", "weber@shops"])
    assert problem.scales == (1, 1, 3) and problem.values((1, 1)) == (2 + 10, 3 * 20)
    with pytest.raises(InputError, match="unknown column 'w'"):
        read({"homes": homes, "others": homes})


def test_scales_are_refused_before_any_file_is_read():
    with pytest.raises(InputError, match="distance='euclidean'"):
        problem_from_data("missing.csv", "weber", scales="w")
    with pytest.raises(InputError, match="scales must be the name of a column"):
        read("missing.csv", scales=[1, 2])


def test_a_forbidden_distance_stays_euclidean():
    zone = {"within": 100, "of": [(500, 500)]}
    region = read([(0, 0)], scales=None, forbid=zone).region
    assert (560, 560) not in region and (575, 575) in region  # 85 and 106 away


def test_degrees_are_told_whose_the_axes_are():
    table = {"lon": [4.1, 4.5, 4.2], "lat": [50.1, 50.2, 50.6], "w": [1, 2, 3]}
    with pytest.warns(InputWarning, match="axes are those of the projection"):
        problem = problem_from_data(table, "weber", distance="chebyshev", scales="w")
    assert problem.distance == "chebyshev" and problem.scales == (1, 2, 3)
