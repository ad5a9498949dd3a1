"""Whether two answer files say the same, decided by z3 from the manual's account of the format.

It works on the JSON, and uses nothing of exactloc.
"""

import json
import re
from fractions import Fraction
from functools import cache, lru_cache, partial, reduce

import z3

X, Y = z3.Reals("x y")


class Undecided(Exception):
    """z3 gave up, as it can where many square roots meet."""


@cache
def exact(text):
    if match := re.fullmatch(r"(.*)([+-])sqrt\((.*)\)", str(text)):
        root = z3.Sqrt(exact(match[3]))
        return z3.simplify(exact(match[1]) + (root if match[2] == "+" else -root))
    return z3.RealVal(str(Fraction(text)))


def possible(formula, seconds=2):
    solver = z3.SolverFor("QF_NRA")
    solver.set(timeout=1000 * seconds)
    solver.add(formula)
    verdict = solver.check()
    if verdict == z3.unknown:
        raise Undecided
    return verdict == z3.sat


patiently_possible = partial(possible, seconds=30)
"""For a test that fails if z3 gives up, however busy the machine is."""


def at(point):
    return z3.And(X == exact(point[0]), Y == exact(point[1]))  # noqa: SIM300


def on_segment(start, end, closed=(True, True)):
    px, py, qx, qy = map(exact, (*start, *end))
    level = z3.simplify(px == qx)
    ahead = (Y - py, qy - Y) if z3.is_true(level) else (X - px, qx - X)
    inside = z3.And(
        (qx - px) * (Y - py) == (qy - py) * (X - px),
        z3.Or(z3.And(ahead[0] > 0, ahead[1] > 0), z3.And(ahead[0] < 0, ahead[1] < 0)),
    )
    return z3.Or(inside, *(at(p) for p, held in zip((start, end), closed, strict=True) if held))


def in_polygon(rings):
    sides = [(ring[i - 1], ring[i]) for ring in rings for i in range(len(ring))]
    crossings = []
    for side in sides:
        (px, py), (qx, qy) = sorted((list(map(Fraction, p)) for p in side), key=lambda p: p[1])
        if py != qy:
            x = exact(px) + (Y - exact(py)) * exact((qx - px) / (qy - py))
            crossings.append(z3.And(exact(py) <= Y, exact(qy) > Y, x > X))
    return z3.Or(reduce(z3.Xor, crossings, z3.BoolVal(False)), *(on_segment(*s) for s in sides))


def in_range(value, low, high, closed):
    low, high = exact(low), exact(high)
    return z3.And(
        low <= value if closed[0] else low < value, value <= high if closed[1] else value < high
    )


def height(form):
    a, bx, by, c = map(exact, form)
    return a * (X * X + Y * Y) + bx * X + by * Y + c


def in_band(band):
    return in_range(height(band["form"]), band["from"], band["to"], band["closed"])


def in_part(part):
    return formula_of(json.dumps(part))


@lru_cache(1000)
def formula_of(text):
    part = json.loads(text)
    if isinstance(part, list):
        return at(part)
    if "shape" in part:
        return z3.And(in_part(part["shape"]), in_band(part))
    if "rings" not in part:
        return on_segment(part["from"], part["to"], part["closed"])
    return z3.And(in_polygon(part["rings"]), in_band(part["band"]) if "band" in part else True)


def covers(parts, others, formula=in_part):
    """Whether every point of `others` is in one of `parts`."""
    strangers = [other for other in others if other not in parts]
    return all(is_within(formula(other), map(formula, parts)) for other in strangers)


def is_within(formula, formulas):
    """Parts that it does not meet are left out, which spares z3 their roots."""
    near = [other for other in formulas if possible(z3.And(formula, other))]
    return not possible(z3.And(formula, z3.Not(z3.Or(*near, False))))


def same_set(one, other):
    one, other = ([*s["points"], *s["segments"], *s["areas"]] for s in (one, other))
    return covers(one, other) and covers(other, one)


def on_curve(curve):
    """(X, Y) is (F, G) for the t at which F rises."""
    (a, b, c), (d, e, f) = (map(Fraction, curve[name]) for name in "FG")
    if not a and not b:
        return z3.BoolVal(False)
    if a and a * e == b * d:
        return z3.And(
            exact(a) * (Y - exact(f)) == exact(d) * (X - exact(c)),
            exact(b * b) >= exact(4 * a) * (exact(c) - X),
        )
    t = (X - exact(c)) / exact(b)
    if a:
        t = (exact(a) * (Y - exact(f)) - exact(d) * (X - exact(c))) / exact(a * e - b * d)
    a, b, c, d, e, f = map(exact, (a, b, c, d, e, f))
    rises = z3.Or(a == 0, 2 * a * t + b >= 0)
    return z3.And(a * t * t + b * t + c == X, d * t * t + e * t + f == Y, rises)


def in_span(value, piece):
    if piece["from"] == piece["to"]:
        return z3.And(value == exact(piece["from"][0]), any(piece["closed"]))
    return in_range(value, piece["from"][0], piece["to"][0], piece["closed"])


def on_piece(piece):
    return z3.And(
        in_span(X, piece), on_curve(piece["curve"]) if piece["curve"] else at(piece["to"])
    )


def same_front(true, given):
    """The same points (F, G), from pieces that end on their curves and have the true locations."""
    for piece in (piece for piece in given if piece not in true):
        for end in (piece["from"], piece["to"]):
            if not possible(
                z3.And(at(end), on_curve(piece["curve"]) if piece["curve"] else at(piece["to"]))
            ):
                return False
    if not (covers(true, given, on_piece) and covers(given, true, on_piece)):
        return False
    for piece in (piece for piece in given if piece not in true):
        beside = (own for own in true if possible(z3.And(in_span(X, own), in_span(X, piece))))
        sources = (source for own in beside for source in own["sources"])
        expected = [z3.And(in_part(s), in_span(height(s["form"]), piece)) for s in sources]
        stated = list(map(in_part, piece["sources"]))
        expected = list(filter(possible, expected))
        for parts, others in ((expected, stated), (stated, expected)):
            if not all(is_within(part, others) for part in parts):
                return False
    return True


def same_meaning(true, given, weights_of):
    """`weights_of` gives the weights that a criterion's label stands for."""
    for ours, theirs in zip(true["optima"], given["optima"], strict=True):
        if Fraction(ours["value"]) != Fraction(theirs["value"]):
            return False
        if weights_of(ours["criterion"]) != weights_of(theirs["criterion"]):
            return False
        if not same_set(ours["set"], theirs["set"]):
            return False
    if "pareto" in true and not same_set(true["pareto"], given["pareto"]):
        return False
    if "paths" in true and not same_set(
        *(a.get("weak_pareto", a["pareto"]) for a in (true, given))
    ):
        return False
    for key in ("paths", "triples"):
        ours = {frozenset(entry["criteria"]): entry["set"] for entry in true.get(key, [])}
        theirs = [(frozenset(entry["criteria"]), entry["set"]) for entry in given.get(key, [])]
        if ours.keys() != dict(theirs).keys() or not all(same_set(ours[c], s) for c, s in theirs):
            return False
    return (
        same_front(true.get("front", []), given.get("front", []))
        and true["general_position"] == given["general_position"]
        and true["problem"] == given["problem"]
    )
