"""The long checks: python tests/support/soak.py NAME COUNT runs one on many distinct problems."""

import itertools
import sys
import time
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import agreement
import click
import conics
import enclosures
import gauges
import lands
import masses
import moved
import moved_plain
import mutants
import planning
import searching
import surroundings
import towns
import varied
from meaning import Undecided
from tqdm import tqdm

from exactloc import to_json
from exactloc.generators.problems import Kind, random_problem
from exactloc.generators.scales import SCALES

CONVEX = Kind(min_sites=2, min_criteria=3, max_criteria=4, convex_criteria=True, convex_region=True)

RUNS = {
    "mutants": (partial(mutants.grades_of_mutants, count=10), Kind(max_sites=4, max_criteria=2)),
    "mutants-convex": (partial(mutants.grades_of_mutants, count=10), CONVEX),
    "mutants-gauges": (
        partial(mutants.grades_of_mutants, count=10),
        gauges.kind(min_sites=2, max_sites=3, max_criteria=3),
    ),
    **{
        f"moved-{scale}": (moved.grades_of_moved, Kind(max_sites=3, scale=scale))
        for scale in SCALES
    },
    **{
        f"moved-requirements-{scale}": (
            moved.grades_of_moved_with_requirements,
            Kind(max_sites=3, scale=scale, populations=False),
        )
        for scale in SCALES
    },
    "moved-conics": (moved.grades_of_moved, Kind(max_sites=3, min_criteria=3, max_criteria=3)),
    **{
        f"moved-euclidean-{scale}": (
            moved_plain.grades_of_moved_squares,
            Kind(criteria=moved_plain.ONE_DECIDES, max_criteria=1, scale=scale),
        )
        for scale in SCALES
    },
    "moved-euclidean-pairs": (
        moved_plain.grades_of_moved_squares,
        Kind(criteria=moved_plain.ONE_DECIDES, min_sites=2, max_sites=4, min_criteria=2),
    ),
    **{
        f"mutants-euclidean-{scale}": (
            moved_plain.grades_of_mutant_squares,
            Kind(criteria=moved_plain.ONE_DECIDES, max_criteria=1, scale=scale),
        )
        for scale in SCALES
    },
    "mutants-euclidean-pairs": (
        moved_plain.grades_of_mutant_squares,
        Kind(criteria=moved_plain.ONE_DECIDES, min_sites=2, max_sites=4, min_criteria=2),
    ),
    "moved-weber": (moved_plain.grades_of_moved_weber, moved_plain.WEBER),
    "near-ties": (
        moved.near_ties_are_nearly_feasible,
        Kind(max_sites=3, max_criteria=1, populations=False),
    ),
    "oracle": (agreement.oracle_agrees, Kind(min_sites=2, min_criteria=2)),
    "masses": (masses.masses_agree, Kind(max_sites=7)),
    "conics": (
        conics.oracle_agrees,
        Kind(min_sites=2, max_sites=3, min_criteria=3, max_criteria=3),
    ),
    "conics-larger": (conics.oracle_agrees, Kind(min_sites=4, min_criteria=3, max_criteria=4)),
    "conics-opposite": (conics.oracle_agrees, conics.with_an_opposite_pair),
    "conics-trimmed": (
        conics.ruling_out_changes_nothing,
        Kind(min_sites=2, max_sites=4, min_criteria=3, max_criteria=4),
    ),
    "conics-trimmed-bounds": (
        conics.ruling_out_changes_nothing_under_bounds,
        Kind(min_sites=2, max_sites=4, min_criteria=3, max_criteria=4),
    ),
    "conics-trimmed-opposite": (conics.ruling_out_changes_nothing, conics.with_an_opposite_pair),
    "conics-many": (
        conics.oracle_agrees,
        Kind(min_sites=2, max_sites=4, min_criteria=5, max_criteria=6),
    ),
    "conics-islands": (conics.oracle_agrees_on_islands, Kind()),
    "conics-two": (conics.older_algorithms_agree, Kind(min_sites=2, min_criteria=2)),
    "conics-convex": (conics.older_algorithms_agree, CONVEX),
    "conics-pruned": (
        conics.methods_agree,
        Kind(min_sites=2, max_sites=4, min_criteria=3, max_criteria=3),
    ),
    "groups": (
        planning.groups_agree,
        Kind(min_sites=2, max_sites=4, min_criteria=2, max_criteria=2),
    ),
    "groups-three": (
        planning.groups_agree,
        Kind(min_sites=2, max_sites=3, min_criteria=3, max_criteria=3),
    ),
    "requirements": (planning.requirements_agree, Kind(max_sites=3)),
    "requirements-three": (
        planning.requirements_agree,
        Kind(min_sites=2, max_sites=3, min_criteria=3, max_criteria=3),
    ),
    "requirements-z3": (planning.z3_agrees, Kind(max_sites=3, max_criteria=1, populations=False)),
    "pruned": (agreement.pruning_agrees, Kind(max_sites=7, max_criteria=2)),
    "pruned-map": (agreement.pruning_agrees, Kind(max_sites=9, max_criteria=2, scale="map")),
    "pruned-extreme": (agreement.pruning_agrees, Kind(max_sites=6, scale="extreme")),
    "pruned-towns": (agreement.methods_agree, towns.clustered),
    "pruned-convex": (
        agreement.pruning_agrees,
        Kind(min_sites=2, max_sites=6, min_criteria=3, max_criteria=4, convex_criteria=True),
    ),
    "gauges": (gauges.gauge_oracle_agrees, gauges.kind(min_sites=2, max_sites=4, min_criteria=2)),
    "gauges-three": (
        conics.oracle_agrees,
        gauges.kind(min_sites=2, max_sites=3, min_criteria=3, max_criteria=3),
    ),
    "gauges-convex": (
        agreement.convex_methods_agree,
        gauges.kind(
            min_sites=2, min_criteria=2, max_criteria=4, convex_criteria=True, convex_region=True
        ),
    ),
    "gauges-groups": (planning.groups_agree, gauges.kind(min_sites=2, max_sites=3, min_criteria=2)),
    "gauges-requirements": (planning.requirements_agree, gauges.kind(max_sites=3)),
    "gauges-pruned": (agreement.pruning_agrees, gauges.kind(max_sites=5)),
    "gauges-pruned-three": (
        conics.methods_agree,
        gauges.kind(min_sites=2, max_sites=3, min_criteria=3, max_criteria=3),
    ),
    "gauges-pruned-extreme": (agreement.pruning_agrees, gauges.kind(max_sites=4, scale="extreme")),
    "gauges-towns": (agreement.methods_agree, gauges.clustered),
    "gauges-z3": (gauges.z3_agrees, gauges.kind(max_sites=3, populations=False)),
    "convex": (
        agreement.convex_methods_agree,
        Kind(min_sites=2, min_criteria=2, max_criteria=5, convex_criteria=True, convex_region=True),
    ),
    "enclosures": (enclosures.enclosure_holds_the_answer, varied.with_an_exact_answer),
    "enclosures-existing": (surroundings.search_contradicts_nothing, surroundings.with_existing),
    "enclosures-shapes": (surroundings.search_contradicts_nothing, surroundings.with_shapes),
    "enclosures-euclidean": (searching.search_contradicts_nothing, varied.euclidean),
    "lands": (lands.land_keeps_its_promises, lands.with_bounds),
}


def compare(name, problem):
    try:
        done = RUNS[name][0](problem)
        return done if isinstance(done, Counter) else Counter(compared=done), False
    except Undecided:
        return Counter({"problems that z3 gave up on": 1}), False
    except Exception:
        print(to_json(problem), traceback.format_exc(limit=-2), sep="\n", flush=True)
        return Counter(), True


@click.command(help=__doc__)
@click.argument("name", type=click.Choice(list(RUNS)))
@click.argument("count", type=int)
@click.option("--seed", default=0)
@click.option("--jobs", type=int)
def main(name, count, seed, jobs):
    started, problems = time.monotonic(), {}
    for index in itertools.count():
        if len(problems) == count:
            break
        kind, key = RUNS[name][1], f"{name}/{seed}/{index}"
        problems[random_problem(key, kind) if isinstance(kind, Kind) else kind(key)] = None
    with ProcessPoolExecutor(jobs) as pool:
        done = pool.map(compare, itertools.repeat(name), problems, chunksize=5)
        results = list(tqdm(done, total=count, mininterval=10))
    tally = sum((counts for counts, _ in results), Counter())
    comparisons, failures = tally.total(), sum(failed for _, failed in results)
    if len(tally) > 1:
        for kind, number in sorted(tally.items()):
            print(f"{number:>9,} {kind}")
    print(
        f"{count:,} distinct problems, {comparisons:,} comparisons, {failures} disagreements, "
        f"{time.monotonic() - started:.0f} s"
    )
    sys.exit(1 if failures else 0)


if __name__ == "__main__":
    main()
