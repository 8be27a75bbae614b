"""Which proofs bear on which claim. A claim that is not listed here is only tested."""

from __future__ import annotations

from typing import NamedTuple

from schedproof.proofs.bounded.sizes import TESTED_JOBS


class Evidence(NamedTuple):
    """The proofs of a claim, as repaired if it has an erratum.

    Attributes:
        obligations: Steps of its argument that Z3 proves for every size.
        complete: Those are all of its steps, and only induction joins them.
        subject: A subject of `schedproof prove` whose proof covers the whole statement. One that
            fixes some of the numbers, such as a few lists of speeds, does not.
    """

    obligations: tuple[str, ...] = ()
    complete: bool = False
    subject: str | None = None

    @property
    def jobs(self) -> int | None:
        """The size at which the tests prove the subject. One job says nothing about a rule."""
        jobs = TESTED_JOBS.get(self.subject or "", 0)
        return jobs if jobs >= 2 else None


_SET_BOUND = "set-bound-pieces", "set-bound-tails"
_LAWLER = "lawler-idling", "lawler-costs", "lawler-arcs"
_SN_STEP = "sn-invariant", "sn-split"
_TREES = (
    "slack-tree-associative",
    "slack-tree-meaning",
    "slack-tree-neutral",
    "rank-tree-associative",
)
_WINDOW_WORK = "window-work-pieces", "window-work-job", "window-work-capacity"
_SLOPES = "largest-slope-slices", "largest-slope-idling"

EVIDENCE = {
    "sourd-nuijten/section-1.1": Evidence(("lateness",), complete=True),
    "sourd-nuijten/proposition-1": Evidence(("lateness",), complete=True),
    "sourd-nuijten/section-1.2.2": Evidence(("flow-time",), complete=True),
    "sourd-nuijten/lawler": Evidence(_LAWLER, complete=True, subject="max-cost"),
    "sourd-nuijten/theorem-2": Evidence((*_LAWLER, "lawler-smallest-tail"), subject="deadlines"),
    "sourd-nuijten/crossings": Evidence(_LAWLER),
    "sourd-nuijten/bllrk": Evidence(("set-bound-pieces",), subject="preemptive-max-cost"),
    "sourd-nuijten/theorem-4": Evidence(
        (*_SN_STEP, "sn-query", "set-bound-pieces", "set-bound-urgent", "set-bound-arcs"),
        subject="preemptive-deadlines",
    ),
    "sourd-nuijten/lemma-9": Evidence((*_SN_STEP, "sn-counts"), complete=True),
    "sourd-nuijten/appendix-a.4": Evidence((*_SN_STEP, "sn-counts"), complete=True),
    "sourd-nuijten/lemma-10": Evidence((*_TREES, "sn-query")),
    "sourd-nuijten/proposition-5": Evidence(subject="critical-path"),
    "sourd-nuijten/proposition-8": Evidence(subject="unit-max-cost"),
    "sourd-nuijten/section-3.3-deadlines": Evidence(subject="unit-deadlines"),
    "carlier-pinson/section-2.2": Evidence(
        (*_SET_BOUND, "jackson-slices"), subject="preemptive-rpq"
    ),
    # The bounded proof is of the sweep that finds this value, and not of JPPS itself.
    "carlier-pinson/theorem-2": Evidence((*_WINDOW_WORK, "window-work-bound")),
    "carlier-pinson/section-4.1": Evidence(
        (
            "set-bound-pieces",
            "proof-tree-after",
            "proof-tree-split",
            "edge-finding-tree-associative",
        )
    ),
    "carlier-pinson/section-4.2": Evidence((*_WINDOW_WORK, "rule-a")),
    "carlier-pinson/section-5-adjustments": Evidence((*_WINDOW_WORK, "rule-a")),
    "sourd/algorithm-1": Evidence(_SLOPES, subject="linear-position-slopes"),
    "sourd/algorithm-1-release": Evidence(_SLOPES, subject="linear-position-slopes"),
    "finta-liu/theorem-2": Evidence(subject="unit-delays"),
    "finta-liu/theorem-2-zero-durations": Evidence(subject="unit-delays"),
    "finta-liu/theorem-3": Evidence(subject="unit-delays-extended"),
    "finta-liu/remark-1": Evidence(subject="unit-delays-extended"),
    "finta-liu/remark-2": Evidence(subject="unit-delays-extended"),
    "finta-liu/remark-2-preemptive": Evidence(subject="preemptive-unit-delays-extended"),
    "finta-liu/lemma-3": Evidence(subject="checker-delay-tree"),
    "finta-liu/lemma-3-zero-delays": Evidence(subject="checker-delay-tree"),
    "finta-liu/theorem-4": Evidence(subject="preemptive-unit-delays"),
    "chinos-vakhania/theorem-2": Evidence(_SET_BOUND),
    "chinos-vakhania/proposition-7": Evidence(("jackson-neighbours",)),
}
