"""What `solve --explain` says."""

from __future__ import annotations

from collections.abc import Sequence

from schedproof.catalog.jackson_analysis import Condition, JacksonAnalysis, analyse_jackson
from schedproof.checker.answers import schedule_value
from schedproof.model.answer import Answer
from schedproof.model.instance import Instance
from schedproof.model.numbers import text

_CONDITIONS: dict[Condition, str] = {
    "overflow-released-first": "the overflow job has the first release time (Theorem 2)",
    "no-emerging-job": "no job is emerging",
    "kernel-not-delayed": "the kernel starts at its first release",
    "job-ahead-of-kernel": "a job ahead of the kernel attains the makespan too",
    "live-job-too-late": "behind the kernel, the live job would do no better (Theorem 17, 1)",
    "later-job-too-late": "moving the live job would delay a later job too much (Theorem 17, 2)",
    "emerging-jobs-too-late": "behind the kernel, no emerging job would do better (Theorem 12)",
}


def explain(instance: Instance, answer: Answer) -> list[str]:
    """Name the algorithm and the certificate, and for `rpq` take Schrage's schedule apart."""
    lines = [f"Fast algorithm: {instance.definition.algorithm}."]
    if answer.certificate is not None:
        lines.append(f"Certificate: {answer.certificate.kind}.")
    if instance.problem == "rpq" and len(instance):
        lines += _jackson(instance, analyse_jackson(instance), answer)
    return lines


def _names(jobs: Sequence[str]) -> str:
    if len(jobs) <= 12:
        return ", ".join(jobs)
    return f"{', '.join(jobs[:5])}, ..., {', '.join(jobs[-5:])} ({len(jobs)} jobs)"


def _jackson(instance: Instance, analysis: JacksonAnalysis, answer: Answer) -> list[str]:
    lines = [
        f"Jackson's rule without preemption (Schrage's heuristic) gives {text(analysis.makespan)}.",
        f"Overflow job, the last to attain that: {analysis.overflow}.",
        f"Critical block, the run without idle time around it: {_names(analysis.critical_block)}.",
    ]
    if analysis.live is not None and analysis.delay is not None:
        lines += [
            f"Emerging jobs, ahead of it with smaller tails: {_names(analysis.emerging)}.",
            f"Live job, the last of those: {analysis.live}.",
            f"Kernel, which it delays by {text(analysis.delay)}: {_names(analysis.kernel)}.",
        ]
        for job in reversed(analysis.emerging[-3:]):
            value = text(schedule_value(instance, analysis.complementary(job)))
            lines.append(f"Complementary schedule, with {job} behind the kernel: {value}.")
    if analysis.condition is not None:
        return [*lines, f"Schrage's schedule is optimal, as {_CONDITIONS[analysis.condition]}."]
    beaten = answer.objective is not None and answer.objective < analysis.makespan
    ending = ", and the answer above beats it" if beaten else ""
    return [*lines, f"No optimality condition applies to Schrage's schedule{ending}."]
