"""What grading finds."""

from dataclasses import dataclass

from exactloc.errors import option
from exactloc.exact.surd import Number
from exactloc.geometry.kernel.primitives import Location


@dataclass(frozen=True)
class Finding:
    """One comparison. `subject` is the part of the answer, such as "pareto" or "optima[0]"."""

    subject: str
    kind: str
    ok: bool
    message: str
    point: Location | None = None
    amount: Number | None = None

    @property
    def is_graded(self) -> bool:
        return not self.ok or self.kind not in ("absent", "ungraded", "advice")

    def __str__(self) -> str:
        if self.kind == "undecided":
            mark = "??  "
        elif not self.ok:
            mark = "FAIL"
        elif self.is_graded:
            mark = "ok  "
        else:
            mark = "--  "
        return f"{mark} {self.subject}: {self.message}"


def float_advice() -> str:
    return (
        "The answer has decimals in it, and was graded exactly. If the solver works in floating "
        f"point, allow a distance, such as {option('tolerance', 0.001)}."
    )


def ungraded(subject: str, message: str) -> Finding:
    """For something that the answer states, and that neither passes nor fails."""
    return Finding(subject, "ungraded", True, message)


def undecided(subject: str, question: str) -> Finding:
    """It is no pass."""
    words = f"it could not be proved {question}; a higher {option('work_limit')} may decide it"
    return Finding(subject, "undecided", False, words)


@dataclass(frozen=True)
class Grade:
    """Everything that was compared. It is true if the answer passed."""

    findings: tuple[Finding, ...]

    @property
    def passed(self) -> bool:
        return all(finding.ok for finding in self.findings)

    @property
    def is_undecided(self) -> bool:
        """It did not pass, but nothing in it is proved wrong."""
        return {finding.kind for finding in self.findings if not finding.ok} == {"undecided"}

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        verdict = "Passed." if self.passed else "Failed."
        return "\n".join(["Undecided." if self.is_undecided else verdict, *map(str, self.findings)])
