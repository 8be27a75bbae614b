"""What `solve --explain` and `check --explain` say."""

from __future__ import annotations

from schedproof.catalog.jackson_analysis import Condition, JacksonAnalysis, analyse_jackson
from schedproof.checker.answers import schedule_value
from schedproof.cli.shop_explanation import explain_schedule
from schedproof.display.jobs import is_shop
from schedproof.display.walkthrough.telling import walkthrough
from schedproof.display.wording import listed
from schedproof.model.answer import Answer, Verdict
from schedproof.model.bounds import Bounds, Tightening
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
    """Name the algorithm, and take apart a shop's schedule or Schrage's."""
    lines = [f"Fast algorithm: {instance.definition.algorithm}."]
    if instance.problem == "rpq" and len(instance):
        lines += _jackson(instance, analyse_jackson(instance), answer)
    if is_shop(instance) and answer.schedule:
        lines += explain_schedule(instance, answer.schedule)
    return lines


def explain_proof(
    instance: Instance, result: Answer | Bounds | Tightening, verdict: Verdict, steps: int | None
) -> list[str]:
    """Tell the certificate of a result that has been judged. Of bounds, tell the best."""
    if not verdict:
        return ["Only a valid result is walked through; the verdict names the first fault."]
    upper_bound = None
    if isinstance(result, Bounds):
        best = max(result.certificates, key=result.bounds.__getitem__, default="")
        certificate = result.certificates.get(best)
    else:
        certificate = result.certificate
    if certificate is None:
        return ["There is no certificate to walk through."]
    if isinstance(result, Tightening):
        upper_bound = instance.upper_bound if result.upper_bound is None else result.upper_bound
    return list(walkthrough(instance, certificate, verdict.reason, steps, upper_bound))


def _jackson(instance: Instance, analysis: JacksonAnalysis, answer: Answer) -> list[str]:
    lines = [
        f"Jackson's rule without preemption (Schrage's heuristic) gives {text(analysis.makespan)}.",
        f"Overflow job, the last to attain that: {analysis.overflow}.",
        f"Critical block, the run without idle time around it: {listed(analysis.critical_block)}.",
    ]
    if analysis.live is not None and analysis.delay is not None:
        lines += [
            f"Emerging jobs, ahead of it with smaller tails: {listed(analysis.emerging)}.",
            f"Live job, the last of those: {analysis.live}.",
            f"Kernel, which it delays by {text(analysis.delay)}: {listed(analysis.kernel)}.",
        ]
        for job in reversed(analysis.emerging[-3:]):
            value = text(schedule_value(instance, analysis.complementary(job)))
            lines.append(f"Complementary schedule, with {job} behind the kernel: {value}.")
    if analysis.condition is not None:
        return [*lines, f"Schrage's schedule is optimal, as {_CONDITIONS[analysis.condition]}."]
    beaten = answer.objective is not None and answer.objective < analysis.makespan
    ending = ", and the answer above beats it" if beaten else ""
    return [*lines, f"No optimality condition applies to Schrage's schedule{ending}."]
