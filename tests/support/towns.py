"""Larger problems, like those that people bring: clusters of towns, with real populations."""

import csv
import random

from gmpy2 import mpq
from helpers import DATA

from exactloc import Problem
from exactloc.generators.problems import Kind, random_problem
from exactloc.model.table import TABLE

with (DATA / "regions" / "belgium_towns.csv").open(encoding="utf-8") as file:
    POPULATIONS = [int(row["population"]) for row in csv.DictReader(file)]


def clustered(seed, most=30):
    """From 8 sites to `most`, mostly few, in clusters of very different sizes."""
    r = random.Random(str(seed))
    count = 8 + int((most - 7) * r.random() ** 6)
    clusters = [
        (r.randrange(12_000), r.randrange(12_000), r.choice([3, 40, 400, 4000]))
        for _ in range(r.randint(2, 5))
    ]
    sites = [
        (mpq(round(r.gauss(x, width)), 1000), mpq(round(r.gauss(y, width)), 1000))
        for x, y, width in r.choices(clusters, k=count)
    ]
    parameters = {"": [""], "W": [":1/2", ":1/10"]}
    criteria = [
        name + r.choice(parameters.get(TABLE[name].parameter, [":10%", ":25%"]))
        for name in r.sample(list(TABLE), r.choice([1, 2, 2]))
    ]
    populations = r.choice([None, r.sample(POPULATIONS, count), r.sample(POPULATIONS, count)])
    region = random_problem(seed, Kind()).region
    return Problem(sites, criteria, region, populations=populations)
