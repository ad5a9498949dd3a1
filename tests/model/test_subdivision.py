from itertools import combinations, product

import pytest
from helpers import box, plain_values, uniform
from hypothesis import given

from exactloc import Bisector, Boundary, LimitError, Problem, Tangency, subdivide
from exactloc.geometry.kernel.primitives import midpoint, squared_distance
from exactloc.geometry.kernel.rings import contains, signed_area
from exactloc.testing import problems

CIRCLE = [(x, y) for x, y in product(range(-5, 6), repeat=2) if x * x + y * y == 25]


@pytest.mark.parametrize(
    ("sites", "low", "high", "sizes"),
    [
        (uniform(10), 0, 10**6, (640, 1319, 680)),
        (uniform(20), 0, 10**6, (11676, 23989, 12314)),
        (uniform(30), 0, 10**6, (64169, 130911, 66743)),
        (list(product(range(3), repeat=2)), -1, 5, (91, 206, 116)),
        (list(product(range(4), repeat=2)), -1, 5, (577, 1444, 868)),
        (list(product(range(5), repeat=2)), -1, 5, (3221, 8180, 4960)),
        (CIRCLE, -6, 6, (41, 80, 40)),
    ],
)
def test_sizes_agree_with_cgal(sites, low, high, sizes):
    graph = subdivide(Problem(sites, "weber", box(low, low, high, high)))
    assert (len(graph.vertices), len(graph.edges), len(graph.cells)) == sizes


@given(problems())
def test_cells_tile_the_region_with_the_right_order_and_forms(problem):
    graph = subdivide(problem, tangency_lines=True)
    graph.graph.check_structure()
    assert sum(signed_area(r) for cell in graph.cells for r in cell.rings) == problem.region.area
    for cell in graph.cells:
        assert sorted(cell.order) == list(range(len(problem.sites)))
        for point in (cell.inner_point(), *cell.rings[0]):
            assert point in problem.region
            distances = [squared_distance(point, problem.sites[i]) for i in cell.order]
            assert distances == sorted(distances)
            assert tuple(form.at(point) for form in cell.forms) == plain_values(problem, point)


@given(problems())
def test_each_edge_is_labelled_with_all_that_it_lies_on(problem):
    graph = subdivide(problem, tangency_lines=True)
    firsts = sorted({problem.sites.index(site) for site in problem.sites})
    for edge in graph.edges:
        ends = graph.vertices[edge.tail], graph.vertices[edge.head]
        cells = [graph.cells[c] for c in (edge.left, edge.right) if c is not None]
        expected = {Boundary()} if len(cells) == 1 else set()
        for i, j in combinations(firsts, 2):
            p, q = problem.sites[i], problem.sites[j]
            if all(squared_distance(end, p) == squared_distance(end, q) for end in ends):
                expected.add(Bisector(i, j))
        for cell in cells:
            assert contains(cell.rings, midpoint(*ends))
            line = len(cell.forms) == 2 and cell.tangency_line()
            if line and not any(map(line.side, ends)):
                expected.add(Tangency(0, 1))
        assert set(edge.labels) == expected


def test_networkx_walks_round_the_cell_that_a_half_edge_names():
    subdivision = subdivide(Problem([(1, 1), (4, 2), (2, 5)], "center", box(0, 0, 6, 6)))
    graph = subdivision.graph
    for u, v, cell in graph.edges(data="cell"):
        if cell is not None:
            walked = {graph.nodes[node]["point"] for node in graph.traverse_face(u, v)}
            assert walked == set(subdivision.cells[cell].rings[0])


def test_a_hole_that_no_bisector_reaches_belongs_to_its_cell():
    graph = subdivide(Problem([(0, 0), (10, 0)], "weber", [box(0, 0, 10, 10), box(1, 1, 2, 2)]))
    assert {cell.order: len(cell.rings) for cell in graph.cells} == {(0, 1): 2, (1, 0): 1}
    assert {cell.centroid() for cell in graph.cells} == {(5, 0)}


@pytest.mark.parametrize("count", [60, 5000])
def test_too_large_an_arrangement_is_refused(count):
    with pytest.raises(LimitError, match="1,000 distinct bisectors"):
        subdivide(Problem(uniform(count), "center", "bbox"))
