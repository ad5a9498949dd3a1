"""True answers, damaged or merely cut differently. The grader must tell which, as z3 does."""

import copy
import json
import random
from collections import Counter

import open_sides
from gmpy2 import mpq
from meaning import Undecided, same_meaning

from exactloc import Criterion, InputError, Point, Segment, number, solve, to_json
from exactloc.exact.interval import Interval
from exactloc.exact.surd import between, is_simple
from exactloc.geometry.kernel.affine import Affine
from exactloc.geometry.kernel.rings import cut_all, inner_point
from exactloc.geometry.parts.kinds import supporting_line
from exactloc.geometry.planar.overlay import combine
from exactloc.grading.comparison import compare
from exactloc.grading.leeway import Leeway
from exactloc.grading.submission import read_submission
from exactloc.json_format.answers import decode_curve
from exactloc.json_format.numbers import spelled
from exactloc.json_format.sets import (
    decode_interval,
    decode_rings,
    decode_segment,
    encode_interval,
    encode_rings,
)

HAIR = mpq(1, 10**30)


def nudge(holder, key, r):
    holder[key] = str(number(holder[key]) + r.choice([HAIR, -HAIR]))


def flip(part, r):
    part["closed"][r.randrange(2)] ^= True


def corners(locations):
    ends = [segment[end] for segment in locations["segments"] for end in ("from", "to")]
    vertices = [v for area in locations["areas"] for ring in area["rings"] for v in ring]
    return [*locations["points"], *ends, *vertices]


def bands(locations):
    return [area["band"] for area in locations["areas"] if "band" in area]


def taken(parts, r):
    return parts.pop(r.choice(range(len(parts))))


# Each of these changes a set in place. `choice` raises IndexError where one does not apply.


def drop_a_part(locations, r):
    taken(r.choice([parts for parts in locations.values() if parts]), r)


def add_a_part(locations, r):
    near = [p for p in corners(locations) if "sqrt" not in str(p)]
    near.append([str(r.randint(0, 12)), str(r.randint(0, 12))])
    p, q, s = (list(r.choice(near)) for _ in range(3))
    closed = [r.random() < 0.5, r.random() < 0.5]
    key, part = r.choice(
        [
            ("points", p),
            ("segments", {"from": p, "to": q, "closed": closed}),
            ("areas", {"rings": [[p, q, s]]}),
        ]
    )
    locations[key].append(part)


def flip_an_end(locations, r):
    flip(r.choice([*locations["segments"], *bands(locations)]), r)


def move_a_corner(locations, r):
    nudge(r.choice(corners(locations)), r.randrange(2), r)


def move_a_band(locations, r):
    band = r.choice(bands(locations))
    nudge(*r.choice([(band, "from"), (band, "to"), (band["form"], r.randrange(4))]), r)


def hollow_an_area(locations, r):
    """Leave its outline, with points and upright strokes where a sample might be taken."""
    rings = taken(locations["areas"], r)["rings"]
    outline = [(ring[i - 1], ring[i]) for ring in rings for i in range(len(ring))]
    xs, ys = (sorted({number(v[axis]) for v in rings[0]}) for axis in (0, 1))
    for i in range(1, len(xs)):
        x = str((xs[i - 1] + xs[i]) / 2)
        if r.random() < 0.5:
            outline.append(([x, str(ys[0])], [x, str(ys[-1])]))
        locations["points"].append([x, str((ys[0] + ys[-1]) / 2)])
    locations["segments"] += ({"from": p, "to": q, "closed": [True, True]} for p, q in outline)


def pierce_an_area(locations, r):
    area = r.choice(locations["areas"])
    x, y = inner_point(decode_rings(area["rings"]))
    area["rings"].append([spelled(p) for p in ((x, y), (x, y + HAIR), (x + HAIR, y))])


def split_a_segment(locations, r):
    """The halves may both leave out the point between them."""
    segment = taken(locations["segments"], r)
    line = supporting_line(Segment(*(ends := decode_segment(segment)[:2])))
    middle = spelled(line.point_at(between(*map(line.position, ends))))
    first, last = segment["closed"]
    locations["segments"] += [
        {"from": segment["from"], "to": middle, "closed": [first, r.random() < 0.5]},
        {"from": segment["to"], "to": middle, "closed": [last, r.random() < 0.5]},
    ]


def split_an_area(locations, r):
    area = taken(locations["areas"], r)
    rings = decode_rings(area["rings"])
    (x, y), a, b = inner_point(rings), mpq(r.randint(1, 2)), mpq(r.randint(-1, 1))
    for way in (1, -1):
        half = cut_all(rings, Affine(way * a, way * b, -way * (a * x + b * y)))
        locations["areas"] += (area | {"rings": encode_rings(p)} for p in combine([half]))


def split_a_band(locations, r):
    area = r.choice([area for area in locations["areas"] if "band" in area])
    band, twin = area["band"], copy.deepcopy(area)
    low, high, _ = decode_interval(band)
    band["to"] = twin["band"]["from"] = str(between(low, high) if low < high else low)
    band["closed"][1], twin["band"]["closed"][0] = r.random() < 0.5, r.random() < 0.5
    locations["areas"].append(twin)


OF_A_SET = [
    drop_a_part,
    add_a_part,
    flip_an_end,
    move_a_corner,
    move_a_band,
    hollow_an_area,
    pierce_an_area,
    split_a_segment,
    split_an_area,
    split_a_band,
]


# And these change a whole answer.


def drop_a_piece(answer, r):
    taken(answer[r.choice([key for key in ("front", "paths", "triples") if key in answer])], r)


def flip_a_pieces_end(answer, r):
    flip(r.choice(answer.get("front", [])), r)


def close_the_other_side_of_a_jump(answer, r):
    front = answer.get("front", [])
    i = r.choice([i for i in range(1, len(front)) if front[i - 1]["to"][0] == front[i]["from"][0]])
    front[i - 1]["closed"][1] ^= True
    front[i]["closed"][0] ^= True


def move_a_pieces_end(answer, r):
    nudge(r.choice(answer.get("front", []))[r.choice(["from", "to"])], r.randrange(2), r)


def arcs(answer):
    return [piece for piece in answer.get("front", []) if piece["curve"]]


def move_a_curve(answer, r):
    nudge(r.choice(arcs(answer))["curve"][r.choice("FG")], r.randrange(3), r)


def straighten_a_curve(answer, r):
    piece = r.choice([p for p in arcs(answer) if "sqrt" not in str([p["from"], p["to"]])])
    for name, start, end in zip("FG", piece["from"], piece["to"], strict=True):
        piece["curve"][name] = ["0", str(number(end) - number(start)), start]


def change_a_curves_parameter(answer, r):
    piece, slope, offset = r.choice(arcs(answer)), mpq(r.randint(1, 3)), mpq(r.randint(-2, 2))
    for name, polynomial in zip("FG", decode_curve(piece["curve"]), strict=True):
        piece["curve"][name] = spelled(polynomial.substituted(slope, offset))


def split_a_piece(answer, r):
    piece = r.choice(arcs(answer))
    low, high = number(piece["from"][0]), number(piece["to"][0])
    middle = Point(f := between(low, high), decode_curve(piece["curve"]).g_at(f))
    assert all(map(is_simple, middle))
    answer["front"].append(twin := copy.deepcopy(piece))
    piece["to"], twin["from"] = spelled(middle), spelled(middle)
    piece["closed"][1], twin["closed"][0] = r.random() < 0.6, r.random() < 0.6
    for half, ends in ((piece, (low, f)), (twin, (f, high))):
        met = [
            (s, decode_interval(s).meet(Interval(*ends, half["closed"]))) for s in half["sources"]
        ]
        half["sources"] = [source | encode_interval(values) for source, values in met if values]


def damage_a_source(answer, r):
    sources = r.choice(answer.get("front", []))["sources"]
    source = r.choice(sources)
    r.choice(
        [
            lambda: sources.remove(source),
            lambda: flip(source, r),
            lambda: nudge(source, r.choice(["from", "to"]), r),
            lambda: nudge(source["form"], r.randrange(4), r),
        ]
    )()


def move_a_value(answer, r):
    nudge(r.choice(answer["optima"]), "value", r)


def change_a_label(answer, r):
    others = [optimum["criterion"] for optimum in answer["optima"]]
    r.choice(answer["optima"])["criterion"] = r.choice([*others, "k-centrum:1", "weber", "best"])


def change_a_subset(answer, r):
    criteria = r.choice([*answer.get("paths", []), *answer.get("triples", [])])["criteria"]
    criteria.reverse()
    criteria[0] += r.choice([0, 1, -1])


def forget_the_weak_set(answer, r):
    del answer[r.choice([key for key in answer if key == "weak_pareto"])]


def deny_an_assumption(answer, r):
    r.choice(list(answer["general_position"].values()))["holds"] ^= True


def move_a_site(answer, r):
    nudge(r.choice(answer["problem"]["sites"]), r.randrange(2), r)


OF_AN_ANSWER = [
    drop_a_piece,
    flip_a_pieces_end,
    close_the_other_side_of_a_jump,
    move_a_pieces_end,
    move_a_curve,
    straighten_a_curve,
    change_a_curves_parameter,
    split_a_piece,
    damage_a_source,
    move_a_value,
    change_a_label,
    change_a_subset,
    forget_the_weak_set,
    deny_an_assumption,
    move_a_site,
]


def mutant(true, change, r):
    """None if the change does not apply."""
    answer = copy.deepcopy(true)
    sets = open_sides.sets_in(answer)
    sets += [answer[key] for key in ("pareto", "weak_pareto") if key in answer] * 2
    subjects = [answer] if change in OF_AN_ANSWER else r.sample(sets, len(sets))
    for subject in subjects:
        try:
            change(subject, r)
        except IndexError:
            continue
        return answer if answer != true else None
    return None


def grades_of_mutants(problem, count):
    """How many mutants of each kind rightly passed and failed. It raises at a wrong grade."""
    truth = solve(problem, method="paper")
    true, r, tally = json.loads(to_json(truth)), random.Random(to_json(problem)), Counter()

    def weights_of(label):
        try:
            return Criterion(label).weights(sum(problem.populations))
        except InputError:
            return None

    if sum("rings" in str(s) for piece in true.get("front", []) for s in piece["sources"]) > 5:
        del true["front"]  # z3 can need minutes for so many areas
    is_open = open_sides.has_open_sides(true)
    changes = [*OF_A_SET, *OF_AN_ANSWER]
    if is_open:
        changes += open_sides.CHANGES * 2
    for change in r.sample(changes, len(changes)):
        if tally.total() < count and (given := mutant(true, change, r)):
            result = compare(
                truth, read_submission(given, problem), Leeway(None, any_optimum=False)
            )
            try:
                both = open_sides.with_sets_numbered(true, given) if is_open else (true, given)
                is_same = same_meaning(*both, weights_of)
            except Undecided:
                tally["undecided by z3", result.passed] += 1
            else:
                assert result.passed == is_same, (change, given, result)
                tally[change.__name__, result.passed] += 1
    return tally
