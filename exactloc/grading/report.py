"""What grading finds."""

from dataclasses import dataclass

from exactloc.exact.surd import Number
from exactloc.geometry.primitives import Location


@dataclass(frozen=True)
class Finding:
    """One comparison. `subject` is the part of the answer, such as "pareto" or "optima[0]"."""

    subject: str
    kind: str
    ok: bool
    message: str
    point: Location | None = None
    amount: Number | None = None

    def __str__(self) -> str:
        mark = "FAIL" if not self.ok else "--  " if self.kind in ("absent", "ungraded") else "ok  "
        return f"{mark} {self.subject}: {self.message}"


def ungraded(subject: str, message: str) -> Finding:
    """For something that the answer states, and that neither passes nor fails."""
    return Finding(subject, "ungraded", True, message)


@dataclass(frozen=True)
class Grade:
    """Everything that was compared. It is true if the answer passed."""

    findings: tuple[Finding, ...]

    @property
    def passed(self) -> bool:
        return all(finding.ok for finding in self.findings)

    def __bool__(self) -> bool:
        return self.passed

    def __str__(self) -> str:
        return "\n".join(["Passed." if self.passed else "Failed.", *map(str, self.findings)])
