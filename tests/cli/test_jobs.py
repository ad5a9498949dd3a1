"""`solve` and `fuzz` on process pools and on a Dask cluster, beside the same with one job."""

import os
import signal
import subprocess
import sys
import time
import warnings
from pathlib import Path
from types import SimpleNamespace

import distributed
import psutil
import pytest
from helpers import generated

from exactloc import InputError, example, to_json
from exactloc.cli.runtime.in_order import in_order
from exactloc.cli.runtime.workers import WorkersLostError, workers
from exactloc.errors import notice, option, within

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it uses sh and process groups")

LINGERS = "sleep 300 & echo $! >> pids; wait"
ONE_SITE = ["-c", "weber", "--max-criteria", 1, "--max-sites", 1, "--box-region"]


@pytest.fixture(scope="module")
def scheduler():
    """Its worker is two threads of this process, so it shares the test's folder."""
    local = {"processes": False, "protocol": "tcp", "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=2, **local) as cluster:
        yield cluster.scheduler_address


@pytest.fixture(params=["pool", "cluster"])
def flags(request):
    is_pool = request.param == "pool"
    return ["--jobs", 2] if is_pool else ["--scheduler", request.getfixturevalue("scheduler")]


def told(result):
    return result.exit_code, result.stdout, result.stderr


def until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def solvers(folder):
    return list(map(int, (folder / "pids").read_text().split()))


def is_alive(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_answers_and_the_first_refusal_come_in_order(run, flags):
    form = "--all" if "--jobs" in flags else "--json"
    refused = example("ibaraki", ["weber"] * 17)
    problems = [example("ibaraki"), *generated(4), refused, *generated(2), refused]
    Path("many.jsonl").write_text("\n".join(map(to_json, problems)))
    status, out, err = alone = told(run("solve", "many.jsonl", form))
    assert status == 2 and out and "problem 6: " in err and "--each" in err
    assert told(run("solve", "many.jsonl", form, *flags)) == alone


def complains(number):
    with within(f"task {number}"):
        notice(f"try {option('each', True)}")
        notice(f"try {option('each', True)}")
    return 1 // (2 - number)


def test_notes_and_bugs_come_from_workers_up_to_the_first_error(flags):
    pool_or_cluster = (2, None) if flags[0] == "--jobs" else (1, flags[1])
    with workers(*pool_or_cluster) as executor, warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        with pytest.raises(ZeroDivisionError) as caught:
            list(in_order(complains, range(6), executor))
    notes = [str(each.message) for each in heard if "task" in str(each.message)]
    assert notes == [f"task {number}: try --each" for number in (0, 0, 1, 1, 2, 2)]
    assert "in complains" in caught.value.__notes__[0]


@pytest.mark.parametrize(("platform", "expected"), [("win32", 61), ("linux", 64)])
def test_a_pool_on_windows_has_no_more_workers_than_it_takes(monkeypatch, platform, expected):
    monkeypatch.setattr("exactloc.cli.runtime.workers.sys", SimpleNamespace(platform=platform))
    with workers(64, None) as pool:  # which starts none until it has a task
        assert pool._max_workers == expected


def test_a_lost_worker_is_named_as_the_cause():
    with pytest.raises(WorkersLostError, match="BrokenProcessPool"), workers(2, None) as pool:
        list(in_order(os._exit, [1], pool))


def test_a_deserted_cluster_ends_even_a_task_that_dask_forgets(scheduler, monkeypatch):
    answers = iter([True, False])
    monkeypatch.setattr(
        "exactloc.cli.runtime.workers._WatchedCluster.finds_a_worker", lambda _: next(answers)
    )
    monkeypatch.setattr("distributed.cfexecutor._cascade_future", lambda *futures: None)
    with pytest.raises(InputError, match="has had no workers"), workers(1, scheduler) as cluster:
        list(in_order(abs, [1], cluster))


def test_leaving_in_the_middle_of_a_long_result_does_not_hang():
    script = """
from exactloc.cli.runtime.in_order import in_order
from exactloc.cli.runtime.workers import workers
for _ in range(5):
    with workers(2, None) as pool:
        next(in_order(bytes, [3_000_000] * 50, pool))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60)
    assert (done.returncode, done.stderr) == (0, b"")


def test_fuzz_finds_and_shrinks_the_same_failure(run, flags):
    solver = "grep -q population && exit 3; echo '[0, 0]'"
    fuzz = ["fuzz", "--solver", solver, *ONE_SITE, "--tolerance", "1e9", "--out", "found.json"]
    fuzz += ["--seed", 4]
    clean = told(run(*fuzz, "--no-populations", "--budget", 6))
    assert clean[0] == 0 and told(run(*fuzz, "--no-populations", "--budget", 6, *flags)) == clean
    alone = told(run(*fuzz)), Path("found.json").read_text()
    assert "crashed" in alone[0][1] and "Problem 1 " not in alone[0][2]
    Path("found.json").unlink()
    assert (told(run(*fuzz, *flags)), Path("found.json").read_text()) == alone


def test_a_failure_that_only_workers_see_is_noted_and_not_blamed(run):
    solver = f"[ $PPID = {os.getpid()} ] && echo '[0, 0]'"
    fuzz = ["fuzz", "--solver", solver, *ONE_SITE, "--tolerance", "1e9", "--budget", 3]
    status, out, err = told(run(*fuzz, "--jobs", 2))
    assert (status, out, "") == told(run(*fuzz)) and status == 0
    assert err.count("failed in a worker but passes alone") == 1


def test_the_first_failure_ends_the_other_solvers(run, flags, tmp_path):
    """The first problem crashes, but not before the second's solver has started."""
    fuzz = ["fuzz", *ONE_SITE, "--timeout", 300, "--budget", 2, "--solver"]
    run(*fuzz, "[ -e first ] || cat > first; exit 3")
    waits = "until [ -s pids ]; do sleep 0.02; done; exit 3"
    solver = f"[ -s pids ] && exit 3; if cmp -s - first; then {waits}; else {LINGERS}; fi"
    assert run(*fuzz, solver, *flags).exit_code == 1
    (pid,) = solvers(tmp_path)
    until(lambda: not is_alive(pid))


@pytest.mark.parametrize(
    ("send", "number"),
    [(os.killpg, signal.SIGINT), (os.kill, signal.SIGTERM)],
)
def test_a_signal_ends_the_workers_solvers(tmp_path, send, number):
    (tmp_path / "pids").touch()
    fuzz = ["fuzz", "--solver", LINGERS, "--timeout", "300", "--jobs", "2"]
    process = subprocess.Popen(
        [sys.executable, "-m", "exactloc", *fuzz],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),  # the tests may run under nohup
    )
    until(lambda: len(solvers(tmp_path)) == 2)
    send(process.pid, number)
    assert process.communicate(timeout=60)[1].count(b"\n") == 1
    assert process.returncode == 128 + number
    until(lambda: not any(map(is_alive, solvers(tmp_path))))
