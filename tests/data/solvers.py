"""Solvers for `fuzz --function`, most of them with a fault."""

import os
import subprocess
import sys
from fractions import Fraction

import numpy as np


def _combination(weights, points):
    """Not by `@`, which may round differently on another processor, and show another fault."""
    return (weights[:, None] * points).sum(axis=0)


def _lengths(vectors):
    return np.sqrt((vectors * vectors).sum(axis=-1))


def _step(x, sites, weights):
    pulls = weights / _lengths(sites - x)
    return _combination(pulls, sites) / pulls.sum()


def weiszfeld(sites, weights, steps=300):
    """As textbooks give it. It divides by zero if it lands on a site."""
    x = _combination(weights, sites) / weights.sum()
    for _ in range(steps):
        x = _step(x, sites, weights)
    return x


def _tries_the_sites_first(sites, weights, steps):
    """It never divides by zero, so that each solver below has only the fault in its name."""
    for site in sites:
        lengths = _lengths(sites - site)
        far = lengths > 0
        pull = _combination(weights[far] / lengths[far], sites[far] - site)
        if _lengths(pull) <= weights[~far].sum():
            return site
    x = _combination(weights, sites) / weights.sum()
    for _ in range(steps):
        if _lengths(sites - x).all():
            x = _step(x, sites, weights)
    return x


def ignores_weights(sites):
    return _tries_the_sites_first(sites, np.ones(len(sites)), 300)


def ten_steps(sites, weights):
    return _tries_the_sites_first(sites, weights, 10)


def centre_of_gravity(points, w):
    with open("calls", "a") as calls:
        print(os.getpid(), file=calls)
    print("this is no part of the answer")
    return w @ points / w.sum()


def in_fractions(sites, weights):
    sys.stdin.read()
    weights = np.array([Fraction(weight) for weight in weights])
    return weights @ np.vectorize(Fraction)(sites) / weights.sum()


def leaves_a_process(sites):
    subprocess.Popen(["sleep", "60"])
    return sites[0]


def hangs(sites, weights):
    while len(sites) > 1:
        pass
    return sites[0]


def dies(sites):
    if len(sites) > 1:
        os._exit(9)
    return sites[0]


def raises(sites):
    (only,) = sites
    return only


def wants_too_much(sites, weights, moon):
    return moon
