"""Curved areas whose sides are all straight, as polygonal distances give: their mutants, and what
they mean to z3. Like `meaning`, it works on the JSON and uses nothing of exactloc."""

import copy
import json
from fractions import Fraction
from functools import lru_cache

import z3
from meaning import at, covers, in_part, in_polygon, on_segment


def sets_in(answer):
    sets = [entry["set"] for key in ("optima", "paths", "triples") for entry in answer.get(key, [])]
    return sets + [answer[key] for key in ("pareto", "weak_pareto") if key in answer]


def has_open_sides(answer):
    """Whether it has curved areas, and only straight ones."""
    areas = [area for each in sets_in(answer) for area in each.get("curved_areas", [])]
    sides = [side for area in areas for ring in area["rings"] for side in ring]
    return bool(areas) and not any(Fraction(v) for side in sides for v in side["conic"][:3])


def toggle(items, item):
    if item in items:
        items.remove(item)
    else:
        items.append(item)


def flip_a_side(locations, r):
    area = r.choice(locations.get("curved_areas", []))
    sides = [side for ring in area["rings"] for side in ring]
    toggle(area["without_curves"], r.choice(r.choice([area["without_curves"] or sides, sides])))


def flip_a_corner(locations, r):
    area = r.choice(locations.get("curved_areas", []))
    toggle(area["without_points"], r.choice(r.choice(area["rings"]))["from"])


def write_a_side_apart(locations, r):
    area = r.choice(locations.get("curved_areas", []))
    side = r.choice(r.choice(area["rings"]))
    area["without_curves"].append(side)
    closed = [r.random() < 0.3, r.random() < 0.3]
    locations["segments"].append({"from": side["from"], "to": side["to"], "closed": closed})


def close_an_area(locations, r):
    area = r.choice(locations.get("curved_areas", []))
    locations["curved_areas"].remove(area)
    locations["areas"].append({"rings": corners_of(area)})


CHANGES = [flip_a_side, flip_a_corner, write_a_side_apart, close_an_area]


def corners_of(area):
    return [[side["from"] for side in ring] for ring in area["rings"]]


def in_any_part(part):
    if "without_curves" not in part:
        return in_part(part)
    gaps = [on_segment(side["from"], side["to"], (False, False)) for side in part["without_curves"]]
    gaps += map(at, part["without_points"])
    return z3.And(in_polygon(corners_of(part)), z3.Not(z3.Or(*gaps, False)))


@lru_cache(1000)
def is_same(*texts):
    one, other = map(json.loads, texts)
    return covers(one, other, in_any_part) and covers(other, one, in_any_part)


def with_sets_numbered(*answers):
    """Copies in which each set is one point. Two have the same point just if they were equal."""
    known, copies = {}, copy.deepcopy(answers)

    for locations in (each for answer in copies for each in sets_in(answer)):
        parts = json.dumps([part for kind in locations.values() for part in kind])
        if parts not in known:
            known[parts] = next((known[own] for own in known if is_same(own, parts)), len(known))
        locations.clear()
        locations.update(points=[[str(known[parts]), "0"]], segments=[], areas=[])
    return copies
