"""Auditing a solver that is known to be wrong."""

import pytest

from schedproof.testing import AuditError, audit


def caught(solvers, row, seed):
    """Return the report on a row of `solvers.WRONG`. Its limits count polls, and no seconds."""
    name, problem, verdict, smallest, options = row
    options = {"examples": 1000, "shrink_time": 600, **options}
    with pytest.raises(AuditError) as failure:
        audit(getattr(solvers, name), problem, seed=seed, save=None, **options)
    report = failure.value.report
    assert report.verdict == verdict, report
    assert len(report.counterexample.instance) <= smallest + 1, report
    return report
