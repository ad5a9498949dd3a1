import pytest
from gmpy2 import mpq
from helpers import box, dominates, generated, lattice, plain_values

from exactloc import Area, GeneralPositionError, PointSet, Problem, Segment, example, solve, sqrt

PROBLEMS = generated(80, min_criteria=2)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_lattice_of_points_agrees_with_the_optima_and_the_front(problem):
    answer = solve(problem)
    for point in lattice(problem, 6):
        f, g = values = plain_values(problem, point)
        for value, optimum in zip(values, answer.optima, strict=True):
            assert value >= optimum.value
            assert (point in optimum.locations) == (value == optimum.value)
        best = answer.front.best(f)
        assert (point in answer.pareto) == (point in best.locations) == (best[:2] == (f, g))
        assert best[:2] == (f, g) or dominates(best[:2], values)
        for place in best.locations.points:
            assert place in problem.region
            assert plain_values(problem, place) == best[:2]


def test_the_pieces_of_the_front_map_back_to_their_locations():
    problem = example("ibaraki")
    answer = solve(problem)
    segments = [segment for piece in answer.front for segment in piece.locations.segments]
    assert PointSet(segments=tuple(segments)) == answer.pareto
    for piece in answer.front:
        (segment,) = piece.locations.segments
        ends = {
            plain_values(problem, p): c for p, c in zip(segment[:2], segment.closed, strict=True)
        }
        assert ends == dict(zip((piece.start, piece.end), piece.closed, strict=True))
        assert (answer.front.best(piece.start[0])[:2] == piece.start) == piece.closed[0]
    assert answer.front.best(answer.optima[0].value - 1) is None


def test_one_site():
    answer = solve(Problem([(1, 1)], ["center", "range"], box(0, 0, 3, 3)))
    assert answer.pareto == PointSet(points=((1, 1),))
    assert answer.optima[1].locations.areas == (Area((tuple(box(0, 0, 3, 3)),)),)


def test_tied_optima_are_all_found_and_reported():
    answer = solve(Problem([(1, 1)], "anticenter", box(0, 0, 2, 2)))
    assert answer.optima[0].locations.points == ((0, 0), (0, 2), (2, 0), (2, 2))
    assert answer.general_position["a-2"].witnesses[0].points == ((0, 0), (0, 2))


def test_an_optimal_segment_on_the_boundary_and_a_bisector():
    answer = solve(Problem([(-1, 0), (1, 0)], "range", box(0, 1, 2, 3)))
    assert answer.optima[0].locations.segments == (Segment((0, 1), (0, 3)),)


def test_mirror_images_tie():
    answer = solve(Problem([(-1, 0), (1, 0)], ["center", "anticenter"], box(-1, -2, 1, 2)))
    assert answer.pareto == PointSet(segments=(Segment((0, -2), (0, 2)),))
    assert answer.front.best(2).locations.points == ((0, -1), (0, 1))


def test_weber_against_anti_weber_makes_the_whole_region_efficient():
    region = [box(0, 0, 9, 9), box(1, 1, 2, 3)]
    problem = Problem([(1, 5), (7, 2), (4, 8)], ["weber", "anti-weber"], region)
    answer = solve(problem)
    assert answer.pareto.areas == tuple(map(Area, problem.region.polygons))
    assert not answer.pareto.segments and not answer.pareto.points and len(answer.front) == 1
    witness = answer.general_position["a-1"].witnesses[0]
    assert sorted(witness.order) == [0, 1, 2] and witness.points[0] in problem.region
    with pytest.raises(GeneralPositionError, match=r"\(a-1\) fails: weber and anti-weber"):
        solve(problem, strict=True)
    contour = answer.front.best(answer.optima[0].value + 3).locations
    assert (5, 5) in contour and (4 + mpq(3, 5), 5 + mpq(4, 5)) in contour and (4, 5) not in contour


def test_strict_lets_general_position_through():
    answer = solve(example("ibaraki"), strict=True)
    assert {name: a.holds for name, a in answer.general_position.items()} == {
        "a-1": True,
        "a-2": True,
    }


def test_the_best_for_a_bound_that_is_a_surd():
    problem = Problem([(0, 0), (2, 0)], ["center", "anticenter"], [(0, 0), (2, 0), (2, 2), (0, 2)])
    f, g, where = solve(problem).front.best(sqrt(2))
    assert (f, g, where.points) == (sqrt(2), -sqrt(2), ((1, sqrt(sqrt(2) - 1)),))
