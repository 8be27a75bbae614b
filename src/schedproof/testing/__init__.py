"""Tools for your own test suite. Hypothesis loads only when one of them is used."""

from schedproof.testing.auditing.entry import AuditError, audit
from schedproof.testing.auditing.report import AuditReport
from schedproof.testing.strategies import instances

__all__ = ["AuditError", "AuditReport", "audit", "instances"]
