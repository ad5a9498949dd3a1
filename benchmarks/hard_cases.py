"""Clustered towns with populations, and the other problems that pruning finds hardest."""

import statistics
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path

import workloads
from measuring import header, measure, whole_process

import exactloc
from exactloc.model.table import TABLE

TABLE_1 = [name + {"": "", "W": ":1/2"}.get(row.parameter, ":10%") for name, row in TABLE.items()]
_SMALL = ("grid", "tight-clusters", "villages-13")


def slow_table() -> Iterator[str]:
    yield header("Problem", "Sites", "Criteria", "Whole process", "With the other method")
    for path in sorted(Path(__file__).with_name("slow").glob("*.json")):
        problem = exactloc.load_problem(path)
        text = path.read_text()
        method = "paper" if len(problem.sites) > 12 else "pruned"
        other = whole_process(f"solve - --method {method}", text) if path.stem in _SMALL else ""
        criteria = " ".join(str(c) if c.name in TABLE else "weights" for c in problem.criteria)
        run = whole_process("solve -", text)
        yield f"| `{path.stem}` | {len(problem.sites)} | `{criteria}` | {run} | {other} |"


def many_table() -> Iterator[str]:
    """A summary needs no paths and no triples, and a file has them all."""
    folder = Path(__file__).with_name("many")
    problems = {f"`{path.stem}`": exactloc.load_problem(path) for path in sorted(folder.iterdir())}
    four = "weber center anticenter mean-difference"
    for criteria in (four, f"{four} anti-weber"):
        problems[f"Ibaraki, `{criteria}`"] = exactloc.example("ibaraki", criteria.split())
    belgium = workloads.real_problem("belgium", ["weber", "center", "anticenter"])
    problems["Belgium, `weber center anticenter`, rectilinear"] = belgium.replace(
        distance="rectilinear"
    )
    yield header("Whole process", "For a summary", "With `--json`")
    for title, problem in problems.items():
        text = exactloc.to_json(problem)
        runs = (str(whole_process(command, text)) for command in ("solve -", "solve - --json"))
        yield f"| {title} | {' | '.join(runs)} |"


def pairs_table() -> Iterator[str]:
    runs = {
        " ".join(pair): measure((workloads.solving_belgium, list(pair)), 0)
        for pair in combinations(TABLE_1, 2)
    }
    median = statistics.median(run.seconds for run in runs.values())
    most = max(run.megabytes for run in runs.values())
    yield f"The median of {len(runs)} pairs takes {median:.2g} s, and none over {most} MB.\n"
    yield header("Pairs that take over 10 s", "Time, peak memory", "Pieces of the front")
    for pair, run in sorted(runs.items(), key=lambda item: item[1], reverse=True):
        if run.seconds > 10:
            yield f"| `{pair}` | {run} | {run.value:,} |"
