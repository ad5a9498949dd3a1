import subprocess
import sys
from pathlib import Path

import pytest
from helpers import DATA

from exactloc import load_problem
from exactloc.grading.report import Grade, undecided
from exactloc.grading.running.external import ExternalSolver
from exactloc.grading.running.function import FunctionSolver

WEBER = ["fuzz", "--no-region", "-c", "weber", "--tolerance", "0.001m"]
PLAIN = [*WEBER, "--distance", "euclidean", "--any-optimum", "--max-sites", 3]


def function(name):
    return ["--function", f"{DATA / 'solvers.py'}:{name}"]


@pytest.mark.parametrize(
    ("name", "most_sites"), [("weiszfeld", 1), ("ignores_weights", 2), ("ten_steps", 3)]
)
def test_a_faulty_solver_is_caught_and_shrunk(run, name, most_sites):
    assert run(*PLAIN, *function(name)).exit_code == 1
    problem = load_problem("failure.json")
    assert len(problem.sites) <= most_sites and problem.is_on_the_plane
    assert max(abs(value) for site in problem.sites for value in site) < 4


def test_a_right_function_is_imported_once_and_may_print(run):
    result = run(*WEBER, *function("centre_of_gravity"), "--budget", 20)
    assert result.exit_code == 0 and "the whole plane" in result.stdout
    calls = Path("calls").read_text().split()
    assert len(calls) == 20 and len(set(calls)) == 1


def test_a_function_may_give_fractions_and_cannot_read_the_next_problem(run):
    result = run("fuzz", "--no-region", "-c", "weber", *function("in_fractions"), "--budget", 3)
    assert result.exit_code == 0 and "graded exactly" in result.stdout


def test_a_float_that_a_function_gives_is_its_exact_value(run):
    flags = ["--no-region", "-c", "weber", "--max-sites", 1, "--scale", "extreme", "--budget", 10]
    assert run("fuzz", *function("raises"), *flags).exit_code == 0


def test_a_worker_whose_owner_has_gone_ends_what_the_function_started():
    """So it is with --jobs. The pipes close only when the function's own process has ended."""
    worker = FunctionSolver(str(DATA / "solvers.py"), "leaves_a_process")
    done = subprocess.run(
        [*worker.arguments, "--serve"],
        input=b'{"sites": [[1, 2]], "region": "plane", "criteria": ["weber"]}\n',
        capture_output=True,
        start_new_session=True,
        timeout=30,
    )
    assert done.stdout == b"ready\n[1, 2]\n"


@pytest.mark.parametrize(
    ("name", "words"), [("hangs", "hung"), ("dies", "status 9"), ("raises", "ValueError")]
)
def test_a_hang_or_a_crash_is_caught_and_shrunk(run, name, words):
    result = run(*WEBER, *function(name), "--timeout", 0.2, "--max-sites", 2)
    assert result.exit_code == 1 and words in result.stdout
    assert load_problem("failure.json").sites == ((0, 0), (0, 0))


def test_the_command_that_is_printed_shows_the_failure(run, monkeypatch):
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=":")
    command = run(*WEBER, *function("ignores_weights")).stdout.splitlines()[-1]
    shown = subprocess.run(command, shell=True, capture_output=True, text=True)
    assert shown.returncode == 1 and "FAIL" in shown.stdout


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (function("missing"), "has no function called missing"),
        (function("wants_too_much"), "its parameter 'moon' is not one of sites, weights"),
        (["--function", "nowhere.py:f"], "there is no file"),
        (["--function", "f"], "takes FILE.py:NAME"),
        ([], "give one of --solver and --function"),
    ],
)
def test_a_function_that_cannot_be_called(run, flags, words):
    result = run(*WEBER, *flags)
    assert result.exit_code == 2 and words in result.stderr


def test_an_undecided_problem_is_counted_and_passed_over(run, monkeypatch):
    unsure = Grade((undecided("optima[0]", "so"),))
    monkeypatch.setattr("exactloc.grading.referee.Referee.grade", lambda *_: unsure)
    result = run(*WEBER, *function("centre_of_gravity"), "--budget", 3)
    assert result.exit_code == 0 and "right on 0 problems" in result.stdout
    assert "On 3 more it could be proved neither" in result.stdout


def test_an_interrupted_run_says_how_far_it_got(run, monkeypatch):
    def passes_twice(self, problem, outcomes=[None, None]):  # noqa: B006
        if not outcomes:
            raise KeyboardInterrupt
        return outcomes.pop()

    monkeypatch.setattr(ExternalSolver, "failure_on", passes_twice)
    result = run(*WEBER, *function("centre_of_gravity"))
    assert result.exit_code == 130 and "Stopped after 2 of 200" in result.stdout
