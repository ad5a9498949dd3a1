"""The paper's algebra as claims: proved in `proofs`, and compared here with what the code does."""

from collections.abc import Iterator

from exactloc.cells.subdivision import Cell
from exactloc.claims import formulas as paper
from exactloc.claims import proofs
from exactloc.claims.claim import Claim, Hypothesis, Objections
from exactloc.claims.formulas import Moments, Pair
from exactloc.claims.hypotheses import PAIRS, SOME_CURVED, at_least
from exactloc.claims.instance import Instance
from exactloc.exact.quadratic import Quadratic
from exactloc.exact.surd import ONE
from exactloc.geometry.kernel.primitives import Vertex


def _moments(instance: Instance, cell: Cell) -> list[Moments]:
    return [Moments.of(instance.terms(cell, q)) for q in instance.criteria]


def _sides(
    instance: Instance,
) -> Iterator[tuple[Vertex, Vertex, Pair, list[Moments], list[Quadratic]]]:
    """One side of each cell: its ends, its direction, and the criteria along it in both ways."""
    for cell in instance.graph.cells:
        p, q = cell.rings[0][:2]
        yield p, q, paper.minus(q, p), _moments(instance, cell), [f.along(p, q) for f in cell.forms]


def _flat_forms_match(instance: Instance) -> Objections:
    for cell, q, form in instance.cell_forms():
        m = _moments(instance, cell)[q]
        x = cell.inner_point()
        if not m.total and not (
            paper.equation4(m, x) == form.at(x) == instance.value(q, x)
            and paper.equation5(m) == form.gradient(x)
        ):
            yield f"equations 4 and 5 and the code differ at {x}"


def _curved_forms_match(instance: Instance) -> Objections:
    for cell, q, form in instance.cell_forms():
        m = _moments(instance, cell)[q]
        x = cell.inner_point()
        if m.total and not (
            paper.equation6(m, x) == form.at(x) == instance.value(q, x)
            and paper.equation7(m) == form.centroid()
        ):
            yield f"equations 6 and 7 and the code differ at {x}"


def radius_matches(instance: Instance, absolute: bool = False) -> Objections:
    for cell, q, form in instance.cell_forms():
        if centroid := form.centroid():
            m = _moments(instance, cell)[q]
            x = cell.rings[0][1]
            square = paper.squared_radius(
                m, instance.value(q, x), abs(form.a) if absolute else form.a
            )
            true = paper.squared(x, centroid)
            if square != true:
                yield f"the contour through {x} has squared radius {true}, not {square}"


def _restrictions_match(instance: Instance) -> Objections:
    for p, q, direction, moments, along in _sides(instance):
        for m, polynomial in zip(moments, along, strict=True):
            if m.total and paper.equation10(m, p, direction, q) != polynomial.at(ONE):
                yield f"equation 10 and the code differ at {q}"


def locus_matches(instance: Instance, sign_in_c4: int = 1) -> Objections:
    for p, q, direction, (f, g, *_), (_, along_g, *_) in _sides(instance):
        rest, *others = paper.locus_terms(f, g, p, direction, q)
        rest += along_g.at(ONE) - paper.equation3(g, q)  # G as the code has it
        if paper.locus_residual(g.total, (rest, *others), sign_in_c4) or others[1] < 0:
            yield f"the image of {q} is not on the locus of the line from {p}"


def locus_root_is_real(instance: Instance) -> Objections:
    for p, q, direction, (f, g, *_), _ in _sides(instance):
        _, offset, radicand = paper.locus_terms(f, g, p, direction, q)
        if offset and f.total * radicand < 0:
            yield f"at {q}, on the line from {p}, A is {f.total} and F - C₁ is {f.total * radicand}"


def derivative_matches(instance: Instance, sign: int = 1) -> Objections:
    for p, _, direction, moments, along in _sides(instance):
        for m, (_, slope, _) in zip(moments, along, strict=True):
            value = paper.derivative(m, p, direction, sign)
            if m.total >= 0 and slope != value:
                yield f"at {p}, along ({direction[0]}, {direction[1]}), it is {slope}, not {value}"


def _ratios_match(instance: Instance) -> Objections:
    for p, _, direction, (f, g, *_), (along_f, along_g, *_) in _sides(instance):
        rise, run = paper.derivative(g, p, direction), paper.derivative(f, p, direction)
        if along_f.b and (not run or rise / run != along_g.b / along_f.b):
            yield f"expression 20 and the code differ at {p}"


BOTH_CURVED = (at_least(2), Hypothesis("AB ≠ 0", lambda instance: all(instance.totals[:2])))

CLAIMS = [
    Claim(
        "equations-4-5",
        "2.2",
        "Where A = 0, a criterion is affine on each cell, with gradient -2·Σαp.",
        _flat_forms_match,
        (Hypothesis("a criterion with A = 0", lambda instance: not all(instance.totals)),),
        proof=proofs.equations_4_and_5,
    ),
    Claim(
        "equations-6-7",
        "2.2",
        "Otherwise it is A times the squared distance from the centroid Σαp/A, plus a constant.",
        _curved_forms_match,
        (SOME_CURVED,),
        proof=proofs.equations_6_and_7,
    ),
    Claim(
        "contour-radius",
        "2.2",
        "A contour's squared radius is its height above that constant, divided by A.",
        radius_matches,
        (SOME_CURVED,),
        proof=proofs.contour_radius,
    ),
    Claim(
        "equations-10-11",
        "3.3",
        "Along a line it is A times the squared distance from the centroid's projection, plus C₁.",
        _restrictions_match,
        (SOME_CURVED,),
        proof=proofs.equations_10_and_11,
    ),
    Claim(
        "locus-equation",
        "3.3",
        "Along a line, G = (B/A)(F - C₁) ± 2B·|p′ - q′|·sqrt((F - C₁)/A) + C₂ + B·|p′ - q′|², "
        "and the root is real whatever the sign of A.",
        locus_matches,
        BOTH_CURVED,
        kind=PAIRS,
        proof=proofs.locus_equation,
    ),
    Claim(
        "derivative",
        "4.2",
        "The derivative at a in the direction e is 2A·<e, a - p̄>, or <e, p̂> where A = 0.",
        derivative_matches,
        (Hypothesis("a criterion with A ≥ 0", lambda instance: max(instance.totals) >= 0),),
        proof=proofs.derivative,
    ),
    Claim(
        "equation-20",
        "4.2",
        "The slope of an edge's locus is the ratio of the two directional derivatives.",
        _ratios_match,
        (at_least(2),),
        kind=PAIRS,
        proof=proofs.equation_20,
    ),
]
