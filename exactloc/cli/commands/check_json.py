"""What `exactloc check --json` prints."""

from typing import Any

from exactloc.checking.judge import VerdictWithin
from exactloc.exact.display import rounded
from exactloc.exact.reading import number
from exactloc.exact.surd import Number, is_simple
from exactloc.geometry.kernel.primitives import Location
from exactloc.grading.report import Grade
from exactloc.json_format.enclosures import rational_text
from exactloc.json_format.numbers import spelled
from exactloc.model.problem import Problem
from exactloc.oracle.oracle import Verdict
from exactloc.present.text.remarks import remark_properties

ROUNDED_DIGITS = 40


def encode_point(problem: Problem, verdict: Verdict) -> Any:
    return _encode_verdict(verdict) | remark_properties(problem, verdict.at)


def _encode_verdict(verdict: Verdict) -> Any:
    if isinstance(verdict, VerdictWithin):
        return _encode_verdict_within(verdict)
    return {
        "at": spelled(verdict.at),
        "feasible": verdict.feasible,
        "values": spelled(verdict.values),
        "gaps": spelled(verdict.gaps),
        "efficient": verdict.efficient,
        "weakly_efficient": verdict.weakly_efficient,
        **_point("dominated_by", verdict.dominated_by),
    }


def _encode_verdict_within(verdict: VerdictWithin) -> Any:
    return {
        "at": spelled(verdict.at),
        "feasible": verdict.feasible,
        "values": [str(rounded(value, ROUNDED_DIGITS)) for value in verdict.values],
        "gaps": [str(rounded(gap, ROUNDED_DIGITS)) for gap in verdict.gaps],
        "rounded": True,
        "efficient": verdict.efficient,
        "slack": None if verdict.slack is None else list(map(rational_text, verdict.slack)),
        **_point("dominated_by", verdict.dominated_by),
    }


def encode_grade(grade: Grade) -> Any:
    findings = [
        {
            "subject": finding.subject,
            "kind": finding.kind,
            "ok": finding.ok,
            "message": finding.message,
            "amount": None if finding.amount is None else _spell(finding.amount),
            **_point("point", finding.point),
        }
        for finding in grade.findings
    ]
    mark = {"undecided": True} if grade.is_undecided else {}
    return {"passed": grade.passed, **mark, "findings": findings}


def _spell(value: Number) -> str:
    return str(value if is_simple(value) else number(rounded(value, ROUNDED_DIGITS)))


def _point(key: str, point: Location | None) -> dict[str, Any]:
    """The point under `key`. One with nested roots is rounded, and marked so."""
    if point is None:
        return {key: None}
    mark = {} if all(map(is_simple, point)) else {"rounded": True}
    return {key: [_spell(value) for value in point], **mark}
