"""Solvers for `fuzz --function`, most of them with a fault."""

import os
import subprocess
import sys
from fractions import Fraction

import numpy as np


def weiszfeld(sites, weights, steps=300):
    """As textbooks give it. It divides by zero if it lands on a site."""
    x = weights @ sites / weights.sum()
    for _ in range(steps):
        pulls = weights / np.hypot(*(sites - x).T)
        x = pulls @ sites / pulls.sum()
    return x


def _tries_the_sites_first(sites, weights, steps):
    for site in sites:
        lengths = np.hypot(*(sites - site).T)
        far = lengths > 0
        if np.hypot(*(weights[far] / lengths[far] @ (sites[far] - site))) <= weights[~far].sum():
            return site
    return weiszfeld(sites, weights, steps)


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
