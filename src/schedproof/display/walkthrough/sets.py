"""The kinds that name a set of jobs or a price for each: what every job adds to the bound."""

from __future__ import annotations

from collections.abc import Iterable

from schedproof.checker.one_machine.crowds import earliest_starts, inherited_limits
from schedproof.checker.one_machine.set_bounds import read_window, urgent_jobs
from schedproof.display.walkthrough.phrases import (
    Lines,
    Remark,
    at,
    job_name,
    named_jobs,
    numbers,
    rows,
    stated_bound,
    supposing,
    together,
)
from schedproof.display.wording import listed
from schedproof.model.certificate import Certificate
from schedproof.model.instance import Instance
from schedproof.model.numbers import text


def window(instance: Instance, certificate: Certificate) -> Lines:
    start, end, bound = read_window(certificate)
    yield Remark(f"{supposing(instance, bound)} These jobs must then end before {text(end)}.")
    yield from _with_limits(instance, urgent_jobs(instance, start, end, bound)[0])


def crowded_set(instance: Instance, certificate: Certificate) -> Lines:
    """`cut` and `overload`."""
    yield Remark("In each moment, these jobs can use only as many machines as have an open window.")
    yield from _with_limits(instance, named_jobs(instance, certificate["jobs"]))


def job_set(instance: Instance, certificate: Certificate) -> Lines:
    """`job-set` and `slots`."""
    columns = instance.columns
    yield Remark("One of these jobs ends last, and no job costs less by ending later.")
    for job in named_jobs(instance, certificate["jobs"]):
        release, duration = at(instance, columns.release[job]), at(instance, columns.duration[job])
        yield f"{job_name(instance, job)} is released at {release} and takes {duration}."


def path(instance: Instance, certificate: Certificate) -> Lines:
    jobs = named_jobs(instance, certificate["jobs"])
    time = instance.columns.release[jobs[0]]
    yield Remark(
        f"Each job waits for the one before. The first is released at {at(instance, time)}."
    )
    for job in jobs:
        time += (duration := instance.columns.duration[job])
        end = at(instance, time)
        name = job_name(instance, job)
        yield f"{name} takes {at(instance, duration)}, so it ends at {end} or later."


def two_releases(instance: Instance, certificate: Certificate) -> Lines:
    """`two-thresholds` and `front-loads`."""
    columns, least = instance.columns, None
    yield Remark(
        "The front is the jobs that start before the second release. The rest wait for it."
    )
    if certificate.kind == "two-thresholds":
        fits, overhangs = numbers(certificate, "tails")
        least = min(fits, overhangs) * columns.scale
        yield f"If the front ends by that release, count the tails of {text(fits)} or more."
        yield f"If it holds one job more, count the tails of {text(overhangs)} or more."
    else:
        yield Remark("By falling tail, each job joins the front or must fit behind it.")
    jobs = [job for job, work in enumerate(columns.duration) if work and columns.counted[job]]
    jobs = [job for job in jobs if least is None or columns.tail[job] >= least]
    yield from _with_limits(instance, sorted(jobs, key=lambda job: -columns.tail[job]))


def layers(instance: Instance, certificate: Certificate) -> Lines:
    chain = [named_jobs(instance, names) for names in rows(certificate, "layers")]
    for number, jobs in enumerate(chain, 1):
        work = at(instance, sum(instance.columns.duration[job] for job in jobs))
        wait = f" The arcs make it start at least 1 after layer {number - 1}." * (number > 1)
        names = together([instance.ids[job] for job in jobs])
        yield f"Layer {number} is {names}, with {work} of work.{wait}"


def prices(instance: Instance, certificate: Certificate) -> Lines:
    yield Remark(
        "A schedule costs the price of all work, less what each job saves by running where it "
        "costs less than its price."
    )
    for job, price in enumerate(numbers(certificate, "prices")):
        work = instance.columns.time(instance.columns.duration[job])
        name = job_name(instance, job)
        yield f"{name}: {text(work)} of work at {text(price)} is {text(work * price)}."


def duals(instance: Instance, certificate: Certificate) -> Lines:
    bound = stated_bound(certificate)
    yield Remark(
        f"{supposing(instance, bound)} The ends of the windows cut time into intervals. Each earns "
        "at most its machines' prices, plus what each open job could earn above them."
    )
    jobs = named_jobs(instance, certificate["jobs"])
    for job, value in zip(jobs, numbers(certificate, "values"), strict=True):
        yield f"Finishing {job_name(instance, job)} earns {text(value)}."
    for number, row in enumerate(rows(certificate, "prices"), 1):
        each = listed(list(map(str, row)), "price")
        yield f"In interval {number}, the machines' prices are {each}."


def _with_limits(instance: Instance, jobs: Iterable[int]) -> Lines:
    columns = instance.columns
    heads, limits = earliest_starts(columns), inherited_limits(columns)
    for job in jobs:
        words = f"{job_name(instance, job)} has the head {at(instance, heads[job])}"
        if limits.counted[job] and (limits.tail[job] or not limits.has_deadline[job]):
            words += f", the tail {at(instance, limits.tail[job])}"
        if limits.has_deadline[job]:
            words += f", the deadline {at(instance, limits.deadline[job])}"
        yield f"{words}, and {at(instance, columns.duration[job])} of work."
