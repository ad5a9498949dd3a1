"""Conjectures, and searches on process pools and on a Dask cluster."""

import json
import os
import warnings
from concurrent.futures import Future, ProcessPoolExecutor

import pytest
from distributed import Client, LocalCluster

from exactloc import InputWarning, solve
from exactloc.claims import refute, verify

SOME = {"claims": ["proposition-1", "double-sum", "derivative-as-printed"], "instances": 25}


def optimum_is_one_point(problem):
    return solve(problem).optima[0].locations.is_single_point


def is_weber_on_a_convex_region(problem):
    return problem.criteria[0].name == "weber" and problem.region.is_convex


def test_a_false_conjecture_comes_back_shrunk():
    result = refute(optimum_is_one_point, criteria=["anticenter"], max_criteria=1)
    assert result.status == "refuted" and len(result.counterexample.sites) == 1
    assert not optimum_is_one_point(result.counterexample)


def test_only_problems_that_meet_the_assumption_count():
    seen = set()

    def conjecture(problem):
        seen.add(problem)
        assert optimum_is_one_point(problem)

    result = refute(conjecture, assuming=is_weber_on_a_convex_region, instances=10, max_criteria=1)
    assert (result.status, result.instances) == ("unrefuted", 10) and len(seen) == 10
    assert all(map(is_weber_on_a_convex_region, seen))


def test_a_bug_in_a_conjecture_is_not_a_counterexample():
    with pytest.raises(ZeroDivisionError):
        refute(lambda problem: 1 / 0)


def test_ctrl_c_while_shrinking_keeps_the_counterexample():
    calls = []

    def conjecture(problem):
        calls.append(problem)
        if len(calls) == 5:
            raise KeyboardInterrupt
        return False

    result = refute(conjecture)
    assert (result.status, result.stopped) == ("refuted", "interrupted")
    assert result.counterexample in calls


def test_a_lost_worker_does_not_lose_a_later_batchs_counterexample():
    class LosesTheFirstBatch:
        lost = False

        def submit(self, work, *arguments):
            future = Future()
            if self.lost:
                future.set_result(work(*arguments))
            else:
                future.set_exception(OSError("killed"))
            self.lost = True
            return future

    result = refute(lambda problem: len(problem.sites) < 3, executor=LosesTheFirstBatch())
    assert len(result.counterexample.sites) >= 3 and "killed" in result.stopped


def test_the_result_does_not_depend_on_the_workers():
    alone = verify(**SOME), refute(optimum_is_one_point, seed=3)
    for workers in (1, 3):
        with ProcessPoolExecutor(workers) as pool:
            assert verify(**SOME, executor=pool) == alone[0]
            assert refute(optimum_is_one_point, seed=3, executor=pool) == alone[1]


def test_a_broken_pool_keeps_what_was_found():
    with ProcessPoolExecutor(1) as pool:
        pool.submit(os._exit, 1).exception()
        first, second = verify(claims=["double-sum-as-printed", "double-sum", "r-1"], executor=pool)
    assert first.counterexample and "BrokenProcessPool" in second.stopped


def test_a_dask_cluster_gives_the_same_result_even_if_a_worker_is_killed(run, tmp_path):
    marker, home = tmp_path / "killed", os.getpid()

    def kills_one_worker(problem):
        if os.getpid() != home and not marker.exists():
            marker.touch()
            os._exit(1)
        return len(set(problem.sites)) < 4

    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        found = refute(kills_one_worker, executor=client.get_executor())
        assert marker.exists() and found == refute(kills_one_worker) and found.counterexample
        arguments = "verify", "--claim", "proposition-1", "--instances", 25, "--json"
        remote = run(*arguments, "--scheduler", cluster.scheduler_address)
    assert json.loads(remote.stdout) == json.loads(run(*arguments, "--jobs", 1).stdout)


def test_a_forgotten_return_is_warned_of():
    def forgetful(problem):
        problem.region.hull()

    def asserting(problem):
        assert problem.sites

    with pytest.warns(InputWarning, match="`return` missing"):
        assert refute(forgetful, instances=5).status == "unrefuted"
    with warnings.catch_warnings(action="error"):
        assert refute(asserting, instances=5) == refute(lambda problem: True, instances=5)
