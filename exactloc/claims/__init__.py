"""The paper's propositions, algebra and errata as claims that can be checked exactly."""

from exactloc.claims.catalogue import CLAIMS
from exactloc.claims.claim import Claim
from exactloc.claims.trial import Result
from exactloc.claims.verification import refute, verify

__all__ = ["CLAIMS", "Claim", "Result", "refute", "verify"]
