"""Words for saying why a schedule or a certificate holds or fails. They decide nothing."""

from collections import Counter
from collections.abc import Sequence
from typing import cast

from schedproof.checker.evidence import BreachError, RejectionError
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Extended, Number, text
from schedproof.model.shop import Shop, Subject


def name_jobs(instance: Instance, jobs: Sequence[int]) -> str:
    """Name a few jobs, or count many."""
    if len(jobs) > 6:
        return f"{len(jobs)} jobs"
    return ("job " if len(jobs) == 1 else "jobs ") + ", ".join(instance.ids[job] for job in jobs)


def show_time(instance: Instance, scaled: Number) -> str:
    return text(instance.columns.time(scaled))


def ruled_out(bound: Extended, steps: int, cases: int = 1) -> str:
    """Sum up a proof in steps. `display.walkthrough` tells the steps themselves."""
    counted = "1 checked step rules" if steps == 1 else f"{steps:,} checked steps rule"
    goal = "every schedule" if bound == INFINITY else "anything better"
    return f"{counted} out {goal}" + f", in {cases:,} cases" * (cases > 1)


def leaning(subject: Subject, steps: Sequence[object]) -> str:
    """Name the resource that most steps of a `resource-proof` look at, if there are several."""
    if not isinstance(subject, Shop) or len(subject.resources) == 1:
        return ""
    rows = cast("Sequence[Sequence[object]]", steps)
    uses = Counter(step[-4] for step in rows if step[0] == "overload" or len(step) == 8)
    return "".join(f", leaning most on resource {number}" for number, _ in uses.most_common(1))


def broken_by(instance: Instance, rule: str, job: int, detail: str) -> RejectionError:
    return RejectionError(rule, f"job {instance.ids[job]!r} {detail}")


def schedule_breach(instance: Instance, error: BreachError) -> RejectionError:
    """Put into words what `timelines` raises."""
    rule, job, numbers, other = error.breach, error.job, error.numbers, error.other
    times = [show_time(instance, number) for number in numbers]
    match error.breach:
        case "piece":
            detail = f"ends at {times[1]}, before its start {times[0]}"
        case "machine":
            detail = f"cannot run on machine {other}"
        case "instant":
            rule, detail = "work", f"takes no time on machine {other}, but gets {times[0]}"
        case "second piece":
            rule, detail = "work", "has duration 0, and so takes exactly one piece"
        case "twice at once":
            rule, detail = "overlap", f"runs twice at once, at time {times[0]}"
        case "preemption":
            detail = f"is interrupted at {times[0]}, which is not allowed"
        case "missing job":
            detail = "never runs"
        case "work" if instance.columns.durations:
            detail = f"gets {text(1 - numbers[0])} of its work, not all of it"
        case "work":
            needed = instance.columns.duration[job]
            given = show_time(instance, needed - numbers[0])
            detail = f"gets {given} of work, but needs {show_time(instance, needed)}"
        case "overlap":
            detail = (
                f"starts at {times[0]} on machine {text(numbers[2])}, while job "
                f"{instance.ids[other]!r} runs there until {times[1]}"
            )
        case "capacity":
            detail = (
                f"raises the load to {text(numbers[1])} at time {times[0]}, "
                f"above the capacity {text(instance.machines)}"
            )
        case "release":
            detail = f"starts at {times[0]}, before {times[1]}"
        case "deadline":
            detail = f"ends at {times[0]}, after {times[1]}"
        case _:
            ready = show_time(instance, numbers[1] + numbers[2])
            detail = (
                f"starts at {times[0]}, but must wait for job {instance.ids[other]!r} until {ready}"
            )
    return broken_by(instance, rule, job, detail)
