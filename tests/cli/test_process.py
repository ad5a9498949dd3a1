"""The command as a real process: signals, limits, full disks and redirections."""

import json
import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import distributed
import psutil
import pytest
from click.testing import CliRunner
from helpers import uniform

from exactloc import InputError, InputWarning, Problem, example, problem_from_data, save
from exactloc.cli.main import main

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it uses /dev/full and ulimit")

EXACTLOC = [sys.executable, "-m", "exactloc"]
SOLVE = "solve --example ibaraki -c weber"


def shell(line, folder):
    line = line.replace("exactloc", " ".join(EXACTLOC))
    return subprocess.run(line, shell=True, cwd=folder, capture_output=True, text=True, timeout=200)


def until(condition):
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


@pytest.mark.parametrize(
    "arguments",
    [
        ["verify", "--instances", "100000", "--jobs", "2"],
        ["fuzz", "--solver", "sleep 300 & sleep 300", "--timeout", "300"],
    ],
)
def test_sigterm_leaves_no_process_behind(tmp_path, arguments):
    process = psutil.Popen([*EXACTLOC, *arguments], cwd=tmp_path, stderr=subprocess.PIPE, text=True)

    def several_children():
        found = process.children(recursive=True)
        return found if len(found) > 1 else None

    children = until(several_children)
    process.send_signal(signal.SIGTERM)
    assert (process.communicate(timeout=60)[1], process.returncode) == ("Terminated.\n", 143)
    until(lambda: not any(c.is_running() and c.status() != psutil.STATUS_ZOMBIE for c in children))
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("count", [0, 1])
def test_a_scheduler_that_has_or_is_left_with_no_workers(run, monkeypatch, count):
    monkeypatch.setattr("exactloc.cli.runtime.workers.PATIENCE", 2)
    local = {"processes": False, "protocol": "tcp", "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(n_workers=count, threads_per_worker=1, **local) as cluster:
        (leaving := threading.Timer(2, cluster.scale, [0])).start()
        search = ["--claim", "range-weights", "--instances", 10**6]
        result = run("verify", *search, "--scheduler", cluster.scheduler_address)
        leaving.join()
    assert result.exit_code == 2 and "has had no workers" in result.stderr


@pytest.mark.parametrize("method", ["paper", "pruned"])
def test_running_out_of_memory(tmp_path, method):
    save(Problem(uniform(44), "center"), tmp_path / "p.json")
    done = shell(f"ulimit -v 120000; exactloc solve p.json --method {method}", tmp_path)
    assert done.returncode == 2 and done.stderr.count("\n") == 1 and "out of memory" in done.stderr


@pytest.mark.parametrize("ending", ["> /dev/full", "--geojson /dev/full"])
def test_a_full_disk(tmp_path, ending):
    done = shell(f"exactloc {SOLVE} {ending}", tmp_path)
    assert done.returncode == 2 and done.stderr.count("\n") == 1 and "No space" in done.stderr


def test_a_file_that_does_not_fit_leaves_the_old_one(tmp_path):
    (tmp_path / "p.json").write_text("old")
    done = shell(f"ulimit -f 1; exactloc {SOLVE} --save-problem p.json", tmp_path)
    assert done.returncode == 2 and [p.read_text() for p in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("ending", ["/dev/stdout >> log", "/dev/fd/3 3>> log"])
def test_an_open_stream_is_added_to(tmp_path, ending):
    (tmp_path / "log").write_text("before\n")
    assert shell(f"exactloc {SOLVE} --geojson {ending}", tmp_path).returncode == 0
    first, *_, last = (tmp_path / "log").read_text().splitlines()
    assert first == "before" and json.loads(last)["type"] == "FeatureCollection"


def test_a_read_only_output_is_kept(run):
    Path("kept").write_text("old")
    os.chmod("kept", 0o444)
    result = run(*SOLVE.split(), "--geojson", "kept")
    assert (result.exit_code, result.stdout) == (2, "") and "read-only" in result.stderr
    with pytest.raises(InputError, match="read-only"):
        save(example("ibaraki"), "kept")
    assert Path("kept").read_text() == "old"


def test_a_bug_is_not_a_fault_found(monkeypatch):
    monkeypatch.setattr("exactloc.cli.commands.solve.solve", None)
    result = CliRunner().invoke(main, SOLVE.split())
    assert result.exit_code == 70 and "a bug in exactloc" in result.stderr


def test_control_codes_are_written_out_and_python_hears_of_keywords(run):
    name = "a\x1b]0;x\x07\x9b\u202e"
    Path(name).write_text(f"name,x,y,pop\n{name},0,0,1\n{name},4,0,1\n{name},0,3,1\n", "utf-8")
    results = [run("solve", "--sites", name, "-c", "weber"), run("criteria", name)]
    with pytest.warns(InputWarning, match="give population='pop'") as caught:
        problem_from_data(name, "weber")
    assert "give --population pop" in results[0].stderr
    for text in (results[0].stdout, *(r.stderr for r in results), str(caught[0].message)):
        assert "\\x1b" in text and text.replace("\n", "").isprintable()
