"""Far sites and totals are named in the summary, and honest data gets no warning."""

import random
import re

import pytest
from helpers import DATA

from exactloc import problem_from_data

pytestmark = pytest.mark.filterwarnings("ignore::exactloc.InputWarning")

SPAIN = [(-3.7038, 40.4168), (-4.0273, 39.8628), (-3.1665, 40.6329), (-4.1184, 40.9429)]
FRANCE = [(2.35, 48.85), (5.37, 43.3), (4.84, 45.76), (1.44, 43.6), (-1.55, 47.22), (3.06, 50.63)]
NORWAY = [(10.75, 59.91), (5.32, 60.39), (10.4, 63.43), (5.73, 58.97), (10.2, 59.74)]
CHILE = [(-70.65, -33.46), (-71.63, -33.04), (-73.05, -36.83), (-71.25, -29.91)]
STATES = [(-74.01, 40.71), (-118.24, 34.05), (-87.65, 41.85), (-95.36, 29.76), (-75.16, 39.95)]
HOLLAND = [(4.89, 52.37), (4.48, 51.92), (6.57, 53.22), (5.48, 51.44), (5.69, 50.85)]
GHANA = [(-0.1969, 5.556), (-1.6244, 6.6885), (-0.8393, 9.4008), (-1.7603, 4.8982)]
GRID = [(431_200, 5_603_400), (455_200, 5_590_800), (444_100, 5_626_100), (420_300, 5_600_900)]

DISTRICTS = [
    [(1213, 3407, 12517), (5209, 811, 833), (4877, 1930, 2764)],
    [(4102, 6155, 419)],
    [(305, 972, 268), (1944, 2301, 7351)],
    [(7126, 4480, 1906), (6633, 5017, 655)],
]


@pytest.fixture
def doubted(read):
    """The lines that the summary warns of."""

    def lines(header, rows, **options):
        text = "\n".join([header, *(",".join(map(str, row)) for row in rows)])
        problem = read(text, population="pop" if "pop" in header else None, **options)
        return sorted(map(int, re.findall(r"line (\d+)", " ".join(problem.cautions))))

    return lines


@pytest.mark.parametrize(
    ("rest", "stray"),
    [
        (SPAIN, (0, 0)),
        (GHANA, ("0.0", "0.0")),
        (SPAIN[:1], (0, 0)),
        (SPAIN, (40.6, -3.9)),
        (SPAIN, (3.9, 40.6)),
        (SPAIN, (-3.9, 0)),
        (SPAIN, (-83.55, 41.66)),
        (CHILE, (-71.2, 34.1)),
    ],
)
def test_a_far_site_in_degrees(doubted, rest, stray):
    assert doubted("lon,lat", [rest[0], stray, *rest[1:]]) == [3]


@pytest.mark.parametrize("stray", [(0, 0), (4_312_000, 5_603_400), (5_603_400, 431_200)])
def test_a_far_site_on_a_plane(doubted, stray):
    assert doubted("x,y", [*GRID, stray]) == [6]


def test_many_failed_geocodes_do_not_pass_for_the_rest(doubted):
    assert doubted("lon,lat", [*[(0, 0)] * 5, *SPAIN]) == [2, 3, 4, 5, 6]


@pytest.mark.parametrize(
    "towns",
    [
        [*FRANCE, (-52.33, 4.93)],
        [*FRANCE, (45.23, -12.78), (55.45, -20.88)],
        [*NORWAY, (15.65, 78.22)],
        [*CHILE, (-109.43, -27.15)],
        [*STATES, (-157.86, 21.31), (-149.9, 61.22)],
        [*HOLLAND, (-68.27, 12.15)],
    ],
)
def test_remote_islands_are_not_doubted(doubted, towns):
    assert doubted("lon,lat", towns) == []


@pytest.mark.parametrize("path", sorted(DATA.glob("[ir]*/*towns*.csv")), ids=lambda path: path.name)
def test_real_towns_are_not_doubted(path):
    assert problem_from_data(path, "weber", population="population").cautions == ()


def total(towns, place):
    xs, ys, weights = zip(*towns, strict=True)
    places = {
        "sum": (sum(xs), sum(ys)),
        "mean": (round(sum(xs) / len(xs), 1), round(sum(ys) / len(ys), 1)),
        "any": (xs[0] + 17, ys[0] - 29),
    }
    return (*places[place], sum(weights))


@pytest.mark.parametrize("place", ["sum", "mean", "any"])
def test_subtotals_below_and_above_their_towns(doubted, place):
    below = [row for towns in DISTRICTS for row in (*towns, total(towns, place))]
    assert doubted("x,y,pop", below) == [5, 7, 10, 13]
    country = total([town for towns in DISTRICTS for town in towns], place)
    above = [row for towns in DISTRICTS for row in (total(towns, place), *towns)]
    assert doubted("x,y,pop", [country, *above]) == [2, 3, 7, 9, 12]


def test_totals_of_shares_that_a_spreadsheet_added_up(doubted):
    shares = [[(x, y, weight / 26713) for x, y, weight in towns] for towns in DISTRICTS]
    rows = [row for towns in shares for row in (*towns, total(towns, "any"))]
    assert doubted("x,y,pop", rows) == [5, 7, 10, 13]


def test_averages_above_sums_and_sums_with_no_weights(doubted):
    towns = [town for towns in DISTRICTS for town in towns]
    sums = total(towns, "sum")
    means = [round(value / len(towns), 2) for value in sums]
    assert doubted("x,y,pop", [*towns, means, sums]) == [10, 11]
    assert doubted("x,y", [row[:2] for row in (*towns, sums, means)]) == [10, 11]


def test_a_name_tells_what_small_weights_cannot(doubted):
    rows = [("A", 1, 5, 2), ("B", 7, 2, 3), ("Ost gesamt", 4, 4, 5), ("C", 9, 9, 1), ("D", 2, 8, 7)]
    assert doubted("name,x,y,pop", rows) == [4]
    assert doubted("name,x,y,pop", [(f"Total {name}", *rest) for name, *rest in rows]) == []


@pytest.mark.parametrize(
    "weights",
    [
        [500] * 40,
        [9_000_000, 41_200, 38_950, 12_007, 830],
        [4, 2, 3, 5, 1, 6, 7, 2],
        [5000, 3000, 8000, 1000, 2000, 3000, 4000],
        [count / 7 for count in (1, 2, 3, 5, 1, 6, 4)],
        random.Random(1).choices(range(1, 10), k=1000),
        random.Random(2).choices(range(1, 3000), k=1000),
    ],
    ids=range(7),
)
def test_sums_by_luck_are_not_doubted(doubted, weights):
    draw = random.Random(0).randrange
    assert doubted("x,y,pop", [(draw(1000), draw(1000), weight) for weight in weights]) == []


def test_a_depot_in_the_middle_is_not_doubted(doubted):
    assert doubted("x,y", [(0, 0), (1000, 0), (0, 1000), (1000, 1000), (500, 500)]) == []


def test_what_is_dropped_is_counted_and_not_doubted(saved):
    region = saved("lon,lat\n-5,39\n-2,39\n-2,42\n-5,42\n")
    rows = [f"{lon},{lat},{10 * n + 7}" for n, (lon, lat) in enumerate([*SPAIN, (0, 0)])]
    sites = saved("\n".join(["lon,lat,pop", *rows]))
    problem = problem_from_data(sites, "weber", region, population="pop", drop_outside=True)
    assert problem.cautions == ()
    assert problem.left_out == (
        f"{sites}: 1 of 5 sites, that are outside the region, of weight 47: line 6",
    )


def test_numbers_that_no_float_holds(doubted):
    rows = [(1, 2, "1e900"), (3, 1, "1e-900"), (2, 5, 1), ("1e900", 1, 7)]
    assert doubted("x,y,pop", rows) == [5]
