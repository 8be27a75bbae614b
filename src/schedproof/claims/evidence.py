"""Which proofs bear on which claim. A claim that is not listed here is only tested."""

from __future__ import annotations

from typing import NamedTuple

from schedproof.proofs.bounded.sizes import TESTED_JOBS


class Evidence(NamedTuple):
    """The proofs of a claim, as repaired if it has an erratum.

    Attributes:
        obligations: Steps of its argument that Z3 proves for every size.
        complete: The theorems state all of it, or only induction joins the obligations.
        subject: A subject of `schedproof prove` whose proof covers the whole statement. One that
            fixes some of the numbers, such as a few lists of speeds, does not.
        theorems: Those of `schedproof prove --all-sizes` that state it, or a part of it.
    """

    obligations: tuple[str, ...] = ()
    complete: bool = False
    subject: str | None = None
    theorems: tuple[str, ...] = ()

    @property
    def jobs(self) -> int | None:
        """The size at which the tests prove the subject. One job says nothing about a rule."""
        jobs = TESTED_JOBS.get(self.subject or "", 0)
        return jobs if jobs >= 2 else None


_SN = "sn-schedule", "sn-with-arcs", "sn-is-optimal"
# The shipped SN makes each of these repairs. It has no sigma query, which is the one other.
_SN_REPAIRS = """
    inclusive-sum second-call finished-jobs own-slack strict-deadline shifted-leaf mu-query
"""
_LOS = "los-schedule", "los-is-optimal"
_LABELS = Evidence(theorems=("lexicographic-labelling",))
_SLOPES = "largest-slope-slices", "largest-slope-idling"


def _proved(*theorems: str, subject: str | None = None) -> Evidence:
    return Evidence(complete=True, subject=subject, theorems=theorems)


EVIDENCE = {
    "sourd-nuijten/section-1.1": Evidence(("lateness",), complete=True),
    "sourd-nuijten/proposition-1": Evidence(("lateness",), complete=True),
    "sourd-nuijten/section-1.2.2": Evidence(("flow-time",), complete=True),
    "sourd-nuijten/lawler": _proved("lawler-rule", subject="max-cost"),
    "sourd-nuijten/theorem-2": _proved("smallest-tail-rule", "theorem-2", subject="deadlines"),
    "sourd-nuijten/crossings": Evidence(theorems=("lawler-rule",)),
    "sourd-nuijten/lemma-3": _proved("block-identity"),
    "sourd-nuijten/bllrk": Evidence(subject="preemptive-max-cost", theorems=("job-set-kind",)),
    "sourd-nuijten/theorem-4": _proved(*_SN, subject="preemptive-deadlines"),
    **{f"sourd-nuijten/sn-{name}": _proved("sn-schedule") for name in _SN_REPAIRS.split()},
    "sourd-nuijten/lemma-9": _proved("sn-schedule"),
    "sourd-nuijten/appendix-a.4": _proved("sn-schedule"),
    "sourd-nuijten/lemma-10": _proved("rank-query", "slack-query", "tightest-query", "sn-schedule"),
    "sourd-nuijten/proposition-5": Evidence(subject="critical-path", theorems=("path-kind",)),
    "sourd-nuijten/proposition-8": Evidence(
        subject="unit-max-cost", theorems=("unit-job-set-kind",)
    ),
    "sourd-nuijten/section-3.3-deadlines": Evidence(
        subject="unit-deadlines", theorems=("unit-window-kind",)
    ),
    "carlier-pinson/section-2.2": _proved(
        "jackson-schedule", "set-bound", subject="preemptive-rpq"
    ),
    # The bounded proof is of the sweep that finds this value, and not of JPPS itself.
    "carlier-pinson/theorem-2": Evidence(theorems=("single-job-kind", "energy-bound-kind")),
    "carlier-pinson/section-4.1": Evidence(
        ("edge-finding-tree-associative",), theorems=("step-soundness",)
    ),
    "carlier-pinson/section-4.2": _proved("rule-a", "rule-b"),
    "carlier-pinson/section-4.2-own-work": _proved("rule-a"),
    "carlier-pinson/section-4.2-tails": _proved("rule-a"),
    # The step `first` is the repaired rule, but in whole times only.
    "carlier-pinson/proposition-9": Evidence(theorems=("crowding-steps",)),
    "carlier-pinson/section-5-adjustments": _proved("rule-a", "rule-b"),
    # No more than k of them run at once. That they can then be given machines is not proved.
    "carlier-pinson/section-5-machines": Evidence(theorems=("relaxed-demands",)),
    "sourd/lemma-8": _proved("pauses-are-apart"),
    "sourd/algorithm-1": Evidence(_SLOPES, subject="linear-position-slopes"),
    "sourd/algorithm-1-release": Evidence(_SLOPES, subject="linear-position-slopes"),
    "finta-liu/algorithm-los": _LABELS,
    "finta-liu/algorithm-mlos": _LABELS,
    "finta-liu/theorem-2": _proved(*_LOS, subject="unit-delays"),
    "finta-liu/theorem-2-zero-durations": _proved(*_LOS, subject="unit-delays"),
    "finta-liu/theorem-3": _proved(*_LOS, subject="unit-delays-extended"),
    "finta-liu/remark-1": _proved(*_LOS, subject="unit-delays-extended"),
    "finta-liu/remark-2": _proved(*_LOS, subject="unit-delays-extended"),
    "finta-liu/remark-2-preemptive": _proved(*_LOS, subject="preemptive-unit-delays-extended"),
    "finta-liu/lemma-3": _proved("preemption-gains-nothing"),
    "finta-liu/lemma-3-zero-delays": _proved("preemption-gains-nothing"),
    "finta-liu/theorem-4": _proved(*_LOS, subject="preemptive-unit-delays"),
    "chinos-vakhania/theorem-2": Evidence(theorems=("set-bound",)),
    "chinos-vakhania/proposition-7": Evidence(("jackson-neighbours",)),
}
