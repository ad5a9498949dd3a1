"""The job's fraction is looked at by hand, and the bar is waited for, so nothing here is timed."""

import io
import itertools
import sys
import threading
import warnings

import pytest

from exactloc import InputWarning, example, progress, solve
from exactloc.cli.runtime.printing import echo
from exactloc.cli.runtime.process import as_a_process
from exactloc.progress import Job, showing_progress, track


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.changed = threading.Condition()

    def isatty(self):
        return True

    def write(self, text):
        with self.changed:
            self.changed.notify_all()
            return super().write(text)

    def wait_for(self, text):
        with self.changed:
            assert self.changed.wait_for(lambda: text in self.screen()[-1], 60), self.getvalue()

    def screen(self):
        lines = []
        for written in self.getvalue().split("\n"):
            line = ""
            for part in written.split("\r"):
                line = part + line[len(part) :]
            lines.append(line.rstrip())
        return lines


def follow(job, items, label="loop", total=None, whole=False):
    return job.follow(items, label, total, whole)


def rises(fractions):
    return all(0 <= a < b < 1 for a, b in itertools.pairwise(fractions))


def test_inner_loops_subdivide_the_outer_item():
    job, seen = Job(), []
    for _ in follow(job, "ab", "problems", whole=True):
        seen += (job.look() for _ in follow(job, "wxyz", "cells", whole=True))
    assert [fraction for fraction, _ in seen] == [n / 8 for n in range(8)]
    assert seen[6][1] == "problems 2/2: cells 3/4"


@pytest.mark.parametrize("total", [None, 0, 3, 1000])
def test_loops_of_unknown_length_keep_moving_and_leave_room(total):
    job, fractions = Job(), []
    for _ in range(5):
        for step in follow(job, itertools.count(), total=total):
            if step == 50:
                break
            if step:
                fractions.append(job.look()[0])
    assert rises(fractions) and job.look()[1] == "working"


def test_brief_loops_leave_room_for_a_long_one():
    job = Job()
    for _ in range(1000):
        list(follow(job, range(30)))
    fractions = [job.look()[0] for _ in follow(job, range(100))]
    assert fractions[0] == 0 and fractions[-1] > 0.5


def test_a_generator_that_outlives_its_item_does_not_hold_the_bar_back():
    job, seen = Job(), []
    lazy = follow(job, range(1000), "lazy")
    for _ in follow(job, range(4), "outer", whole=True):
        next(lazy)
        seen.append(job.look())
    assert seen[1:] == [(n / 4, f"outer {n + 1}/4") for n in (1, 2, 3)]
    assert list(lazy) == list(range(4, 1000)) and job.look() == (0.75, "working")


def test_a_real_solve_never_goes_back(monkeypatch):
    seen, plain = [], Job.follow

    def looking(job, *arguments):
        for item in plain(job, *arguments):
            seen.append(job.look())
            yield item

    monkeypatch.setattr(Job, "follow", looking)
    monkeypatch.setattr(progress, "_FIRST_LOOK", 1000)
    monkeypatch.setattr(sys, "stderr", Terminal())
    solve(example("ibaraki", ["center", "anticenter"]), progress=True)
    fractions = [fraction for fraction, _ in seen]
    assert fractions == sorted(fractions) and 0.5 < fractions[-1] < 1
    assert len({stage.split()[0] for _, stage in seen}) > 2


def test_one_bar_makes_way_for_output_and_is_erased(monkeypatch):
    monkeypatch.setattr(progress, "_FIRST_LOOK", 0)
    monkeypatch.setattr(progress, "_NEXT_LOOK", 0.001)
    monkeypatch.setattr(sys, "stdout", terminal := Terminal())
    monkeypatch.setattr(sys, "stderr", terminal)
    with as_a_process():
        for name in track("ab", "problems", whole=True):
            with showing_progress():
                for _ in track([0], name):
                    terminal.wait_for(f"/2: {name} 1/1")
                    warnings.warn(name, InputWarning, stacklevel=1)
                    terminal.wait_for("%|")
                    echo(name)
        terminal.wait_for("working")
    assert terminal.screen() == ["Note: a", "a", "Note: b", "b", ""]
    assert "50.0%|" in terminal.getvalue()


def test_it_is_off_unless_asked_for_on_a_terminal(monkeypatch):
    items = iter(range(100))
    monkeypatch.setattr(sys, "stderr", Terminal())
    assert track(items, "unasked") is items
    monkeypatch.setattr(sys, "stderr", io.StringIO())
    with showing_progress():
        assert track(items, "piped") is items
