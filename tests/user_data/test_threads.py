"""Reading in several threads leaves the caller's settings, and other threads' warnings, alone."""

import csv
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest
from helpers import DATA

from exactloc import InputWarning, problem_from_data
from exactloc.errors import libraries_hushed, notice
from exactloc.user_data.tables import delimited, workbooks

BOOK = DATA / "files" / "hidden" / "r.xlsx"


def test_a_hush_lets_notices_through_even_before_an_error():
    with pytest.warns(Warning) as heard, suppress(ZeroDivisionError), libraries_hushed():
        warnings.warn("a library's", stacklevel=1)
        notice("ours")
        raise ZeroDivisionError
    assert [(str(each.message), each.category) for each in heard] == [("ours", InputWarning)]


def test_two_workbooks_that_overlap_silence_nobody_else(monkeypatch):
    """The first to begin is the first to end, which is the order that would leave a filter."""
    read, inside = workbooks._xlsx_sheets, threading.Semaphore(0)
    gates = [threading.Event(), threading.Event()]
    unused = iter(gates)

    def slowly(data):
        gate = next(unused)
        inside.release()
        assert gate.wait(30)
        warnings.warn("a library's", stacklevel=1)
        return read(data)

    with pytest.warns(InputWarning) as alone:
        expected = problem_from_data(BOOK, "weber")
    monkeypatch.setattr(workbooks, "_xlsx_sheets", slowly)
    with pytest.warns(Warning) as heard, ThreadPoolExecutor(2) as pool:
        filters, futures = list(warnings.filters), []
        for _ in gates:
            futures.append(pool.submit(problem_from_data, BOOK, "weber"))
            assert inside.acquire(timeout=30)
        warnings.warn("meanwhile", stacklevel=1)
        for gate, future in zip(gates, futures, strict=True):
            gate.set()
            assert future.result() == expected
        warnings.warn("afterwards", stacklevel=1)
        assert warnings.filters == filters
    notes = [str(each.message) for each in alone]
    assert f"{BOOK}: hidden rows were read with the rest: 5" in notes
    assert [str(each.message) for each in heard] == ["meanwhile", *notes, *notes, "afterwards"]


def test_two_tables_at_once_leave_the_csv_modules_limit_as_it_was(saved, monkeypatch):
    rows, began, has_ended = delimited._rows, threading.Event(), threading.Event()
    second_began = threading.Event()

    def slowly(text, delimiter):
        if began.is_set():
            second_began.set()
            assert has_ended.wait(30)
        else:
            began.set()
            second_began.wait(0.1)
        return rows(text, delimiter)

    monkeypatch.setattr(delimited, "_rows", slowly)
    limit = csv.field_size_limit()
    table = saved(f"x,y,remark\n1,2,{'a' * (limit + 1)}\n")
    with ThreadPoolExecutor(2) as pool:
        first = pool.submit(problem_from_data, table, "weber")
        assert began.wait(30)
        second = pool.submit(problem_from_data, table, "weber")
        first.add_done_callback(lambda _: has_ended.set())
        assert first.result().sites == second.result().sites == ((1, 2),)
    assert csv.field_size_limit() == limit
