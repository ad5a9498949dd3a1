"""Measure exactloc, beside its peers where it has them, and print the tables as Markdown.

    pip install ".[peers]" && python benchmarks/run.py [TABLE ...]

Each measurement has a process of its own, for its peak memory. Times exclude imports, include
building the problem, and are the best of three where one run takes under 1.5 s.
"""

import math
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import click
import enclosures
import outlines
import peers
import surroundings
import workloads
from hard_cases import many_table, pairs_table, slow_table
from measuring import VERSUS, Measurement, header, measure, versus, whole_process
from rectilinear import rectilinear_table
from workloads import sites_of, solving

import exactloc


def peers_table() -> Iterator[str]:
    yield VERSUS
    for criteria, n, name, recipe in [
        ("center", 10_000, "cvxpy + Clarabel", (peers.cvxpy_k_centrum, 1)),
        ("k-centrum:2500", 10_000, "cvxpy + Clarabel", (peers.cvxpy_k_centrum, 2500)),
        ("mean-difference", 1_000, "cvxpy, cutting planes", (peers.cvxpy_cutting_planes,)),
        ("anticenter", 10_000, "SCIP", (peers.scip, "anti", 1)),
        ("anti-k-centrum:2500", 10_000, "SCIP", (peers.scip, "anti", 2500)),
        ("partial-center:50", 100, "SCIP", (peers.scip, "partial", 50)),
        ("center anticenter", 1_000, "pymoo NSGA-II", (peers.nsga2,)),
        ("center", 10_000, "GEOS smallest circle", (peers.geos_circle,)),
        ("anticenter", 100_000, "scipy's Voronoi diagram", (peers.scipy_voronoi,)),
    ]:
        theirs = measure(recipe, n)
        ours = measure((solving, criteria.split()), n)
        agree: bool | None
        if theirs.value is None:
            agree = None
        elif isinstance(theirs.value, list):
            agree = workloads.none_beat_the_front(sites_of("uniform", n), theirs.value)
        else:
            agree = math.isclose(theirs.value, ours.value, rel_tol=1e-3)
        yield versus(f"`{criteria}`", n, name, theirs, ours, agree)
    if cgal := peers.cgal(sites_of("uniform", 30)):
        theirs = Measurement(**cgal)
        ours = measure((workloads.subdividing,), 30)
        yield versus("the arrangement", 30, "CGAL", theirs, ours, theirs.value == ours.value)
    else:
        yield "| the arrangement | 30 | CGAL is not installed | | | | |"


def scale_table() -> Iterator[str]:
    ends = """weber center k-centrum:25% cent-dian:1/2 partial-center:2 anti-weber anticenter
        anti-k-centrum:25% anticenter-maxian:1/2 partial-anticenter:2 mean-difference range"""
    middles = """partial-center:50% trimmed-mean:25% partial-anticenter:50% anti-trimmed-mean:25%
        trimmed-range:25%"""
    rows = [(name, 100_000, "uniform") for name in ends.split()]
    rows += [(name, 10_000, "uniform") for name in middles.split()]
    rows += [
        ("partial-anticenter:2 cent-dian:1/2", 1_000, "uniform"),
        ("anticenter-maxian:1/2 partial-center:2", 1_000, "uniform"),
        ("weber center k-centrum:25%", 1_000, "uniform"),
        ("weber center k-centrum:25% mean-difference", 100, "uniform"),
    ]
    for shape, n in (("grid", 1_600), ("cocircular", 500), ("collinear", 1_000)):
        rows += [
            (c, n, shape) for c in ("mean-difference", "partial-center:50%", "center anticenter")
        ]
    yield header("Criteria", "Sites", "Time, peak memory")
    for criteria, n, shape in rows:
        result = measure((solving, criteria.split()), n, shape)
        stopped = " (stopped at the work limit)" if result.value == "limit" else ""
        yield f"| `{criteria}` | {n:,} {shape} | {result}{stopped} |"


def growth_table() -> Iterator[str]:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 4.2), layout="constrained")
    axes = figure.subplots()
    yield header("Criteria", "Method", "Seconds, by sites", "Exponent")
    for criteria, method, sizes, marker in [
        ("center anticenter", "paper", (10, 15, 20, 30), "s"),
        ("center anticenter", "pruned", (10, 100, 1_000, 10_000), "o"),
        ("center", "pruned", (100, 1_000, 10_000, 100_000), "^"),
        ("mean-difference", "pruned", (10, 100, 1_000, 10_000), "D"),
        ("partial-center:50%", "pruned", (10, 100, 1_000, 10_000), "v"),
    ]:
        times = [measure((solving, criteria.split(), method), n).seconds for n in sizes]
        exponent = math.log(times[-1] / times[0]) / math.log(sizes[-1] / sizes[0])
        axes.loglog(sizes, times, marker=marker, label=f"{criteria} ({method})")
        listed = "; ".join(f"{n:,}: {t:.2g}" for n, t in zip(sizes, times, strict=True))
        yield f"| `{criteria}` | {method} | {listed} | {exponent:.2f} |"
    axes.set(xlabel="sites", ylabel="seconds")
    axes.legend(fontsize="small")
    figure.savefig(Path(__file__).with_name("growth.png"), dpi=120)


def commands_table() -> Iterator[str]:
    def problem(n: int) -> str:
        return exactloc.to_json(exactloc.Problem(sites_of("uniform", n), "weber", workloads.SQUARE))

    two = "-c center -c anticenter"
    four = "-c weber -c mean-difference -c center -c k-centrum:3"
    belgium = exactloc.to_json(workloads.real_problem("belgium", ["anticenter"]))
    yield header("Whole process", "Time, peak memory")
    for title, arguments, stdin in [
        ("Ibaraki, two criteria", f"solve --example ibaraki {two}", ""),
        ("Ibaraki, four criteria", f"solve --example ibaraki {four}", ""),
        ("5 sites, two criteria", f"solve - {two}", problem(5)),
        ("20 sites, two criteria, `--method paper`", f"solve - {two} --method paper", problem(20)),
        (
            "20 sites, four criteria, `--method paper`",
            f"solve - {four} --method paper",
            problem(20),
        ),
        ("20 sites, four criteria", f"solve - {four}", problem(20)),
        ("Belgium, `anticenter` with `center<=160km`", "solve - --require center<=160km", belgium),
        ("`exactloc verify`", "verify", ""),
    ]:
        runs = [whole_process(arguments, stdin)]
        if runs[0].seconds < 2:
            runs += [whole_process(arguments, stdin) for _ in range(2)]
        yield f"| {title} | {min(runs, key=lambda run: run.seconds)} |"
    anywhere, at_ends = workloads.oracle_milliseconds()
    yield (
        f"\nAfter set-up, the median `Oracle.check` on Ibaraki takes {anywhere:.2g} ms at random "
        f"feasible points, and {at_ends:.2g} ms at the ends of the Pareto set's segments."
    )


def outlines_table() -> Iterator[str]:
    yield header("Vertices", "`weber`", "`anticenter`")
    for vertices in (31_000, 120_000, 240_000):
        with tempfile.TemporaryDirectory() as folder:
            files = outlines.write_country(Path(folder), vertices)
            runs = [whole_process(f"solve {files} -c {c}", "") for c in ("weber", "anticenter")]
        yield f"| {vertices:,} | {runs[0]} | {runs[1]} |"


def conics_table() -> Iterator[str]:
    yield header("Whole process", "Time, peak memory", "NSGA-III's points", "Efficient")
    for place, criteria in [
        ("ibaraki", "weber center anticenter"),
        ("belgium", "weber center anticenter"),
        ("fiji", "weber center k-centrum:10%"),
    ]:
        problem = workloads.real_problem(place, criteria.split())
        run = whole_process("solve - --json", exactloc.to_json(problem))
        pareto = exactloc.answer_from_json(run.value).pareto
        points = peers.nsga3(problem, run.seconds)
        share = sum(point in pareto for point in points) / len(points)
        yield f"| {place.capitalize()}, `{criteria}` | {run} | {len(points)} | {share:.0%} |"


def pages_table() -> Iterator[str]:
    yield header("Belgium's page", "Whole process", "Size")
    for criteria in (
        "weber anticenter",
        "weber mean-difference",
        "anticenter mean-difference",
        "weber center anticenter",
    ):
        text = exactloc.to_json(workloads.real_problem("belgium", criteria.split()))
        with tempfile.TemporaryDirectory() as folder:
            run = whole_process(f"solve - --plot {folder}/page.html", text)
            size = Path(folder, "page.html").stat().st_size
        yield f"| `{criteria}` | {run} | {size / 10**6:.2g} MB |"


TABLES: dict[str, Callable[[], Iterator[str]]] = {
    "commands": commands_table,
    "outlines": outlines_table,
    "conics": conics_table,
    "many": many_table,
    "slow": slow_table,
    "pairs": pairs_table,
    "peers": peers_table,
    "rectilinear": rectilinear_table,
    "scale": scale_table,
    "enclosed-peers": enclosures.enclosed_peers_table,
    "enclosed-scale": enclosures.enclosed_scale_table,
    "enclosed-pairs": enclosures.enclosed_pairs_table,
    "enclosed-many": enclosures.enclosed_many_table,
    "surroundings": surroundings.surroundings_table,
    "pages": pages_table,
    "growth": growth_table,
}


@click.command(help=__doc__)
@click.argument("tables", nargs=-1, type=click.Choice(list(TABLES)))
def main(tables: tuple[str, ...]) -> None:
    for name in tables or TABLES:
        for line in TABLES[name]():
            click.echo(line)
        click.echo()


if __name__ == "__main__":
    main()
