"""Which flanks of an arrangement's edges share a face."""

from gmpy2 import mpq

from exactloc import Point
from exactloc.geometry.conic.arrangement import Arrangement
from exactloc.geometry.conic.faces import Flank, flanks_by_face
from exactloc.geometry.conic.tracing import straight


def test_a_square_cut_in_eight_with_a_loose_edge():
    corners = [(-2, -2), (0, -2), (2, -2), (2, 0), (2, 2), (0, 2), (-2, 2), (-2, 0)]
    sides = zip(corners, corners[1:] + corners[:1], strict=True)
    ends = [*sides, *(((0, 0), corner) for corner in corners), ((0, 0), (1, "1/2"))]
    plane = Arrangement(straight(*(Point(*map(mpq, p)) for p in pair)) for pair in ends)
    face_of, sectors = flanks_by_face(plane.edges), {}
    for number, edge in enumerate(plane.edges):
        left, _, right = plane.samples(edge)
        for is_left, (x, y) in ((True, left), (False, right)):
            sector = (x > 0, y > 0, abs(x) > abs(y)) if max(abs(x), abs(y)) < 2 else "outside"
            sectors.setdefault(face_of[Flank(number, is_left)], set()).add(sector)
    assert [len(own) for own in sectors.values()] == [1] * 9
