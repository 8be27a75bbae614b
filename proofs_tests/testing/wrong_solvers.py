"""Solvers with one fault each, which an audit must catch. Jobs are (release, duration, tail).

Try one with
    schedproof audit rpq --python proofs_tests/testing/wrong_solvers.py:unsound_elimination
"""

from fractions import Fraction
from itertools import pairwise
from math import inf

from schedproof import Instance, schrage, solve
from schedproof.model.instance import altered


def rows(instance):
    return [[job.release, job.duration, job.tail] for job in instance.jobs]


def greedy(jobs, pick=lambda job: job[2]):
    """Return Schrage's schedule as (job, start) pairs."""
    left, time, placed = list(range(len(jobs))), 0, []
    while left:
        time = max(time, min(jobs[job][0] for job in left))
        job = max((job for job in left if jobs[job][0] <= time), key=lambda job: pick(jobs[job]))
        left.remove(job)
        placed.append((job, time))
        time += jobs[job][1]
    return placed


def makespan(jobs, placed):
    return max(start + jobs[job][1] + jobs[job][2] for job, start in placed)


def preemptive_optimum(jobs):
    release, duration, tail = zip(*jobs, strict=True)
    relaxed = Instance.from_columns("preemptive-rpq", release=release, duration=duration, tail=tail)
    return solve(relaxed, check=False).objective


def interrupts_twice(instance):
    """Each urgent arrival recomputes what the running job has left, and a second one gets 0."""
    coming, ready = sorted(rows(instance)), []
    time, worst, running = 0, 0, [0, 0, inf]
    while coming or ready:
        while coming and coming[0][0] <= time:
            ready.append(job := coming.pop(0))
            if job[2] > running[2]:
                running[1], time = time - job[0], job[0]
                if running[1]:
                    ready.append(running)
        if ready:
            running = ready.pop(max(range(len(ready)), key=lambda place: ready[place][2]))
            time += running[1]
            worst = max(worst, time + running[2])
        else:
            time = coming[0][0]
    return worst


def forgets_empty_jobs(instance):
    jobs = [job for job in rows(instance) if job[1]]
    return preemptive_optimum(jobs) if jobs else max(job[0] + job[2] for job in rows(instance))


def carlier(instance, eliminate):
    best, stack = inf, [rows(instance)]
    while stack:
        jobs = stack.pop()
        placed = greedy(jobs)
        best = min(best, value := makespan(jobs, placed))
        last = max(k for k in range(len(jobs)) if makespan(jobs, placed[k : k + 1]) == value)
        first = last
        while first and placed[first - 1][1] + jobs[placed[first - 1][0]][1] == placed[first][1]:
            first -= 1
        lower = [k for k in range(first, last) if jobs[placed[k][0]][2] < jobs[placed[last][0]][2]]
        if not lower or preemptive_optimum(jobs) >= best:
            continue
        live, kernel = placed[lower[-1]][0], [job for job, _ in placed[lower[-1] + 1 : last + 1]]
        head, tail = (min(jobs[job][field] for job in kernel) for field in (0, 2))
        work = sum(jobs[job][1] for job in kernel)
        for job in set(range(len(jobs))) - {live, *kernel}:
            if jobs[job][1] >= best - head - work - tail:
                eliminate(jobs[job], head, work, tail, best)
        for field, least in ((0, head + work), (2, tail + work)):
            stack.append([list(job) for job in jobs])
            stack[-1][live][field] = max(jobs[live][field], least)
    return best


def sound_elimination(instance):
    """This one is right, which shows that the next has only the one fault."""

    def eliminate(job, head, work, tail, best):
        if job[0] + job[1] + work + tail >= best:
            job[0] = max(job[0], head + work)
        elif head + work + job[1] + job[2] >= best:
            job[2] = max(job[2], tail + work)

    return carlier(instance, eliminate)


def unsound_elimination(instance):
    """A job that may go before the kernel is forced to, though it could also go after it."""

    def eliminate(job, head, work, tail, best):
        if job[0] + job[1] + work + tail >= best:
            job[0] = max(job[0], head + work)
        else:
            job[2] = max(job[2], tail + work)

    return carlier(instance, eliminate)


def bound_as_optimum(instance):
    return preemptive_optimum(rows(instance))


def small_infinity(instance):
    return min(9999999, solve(instance).objective)


def sums_in_32_bits(instance):
    return (solve(instance).objective + 2**31) % 2**32 - 2**31


def sums_in_floats(instance):
    return int(float(solve(instance).objective))


def truncates_fractions(instance):
    return preemptive_optimum([[int(value) for value in job] for job in rows(instance)])


def has_room_for_20_jobs(instance):
    table = [None] * 20
    for place, job in enumerate(instance.jobs):
        table[place] = job
    return solve(instance)


def heuristic_as_optimum(instance):
    jobs = rows(instance)
    return makespan(jobs, greedy(jobs)), [job for job, _ in greedy(jobs)]


def never_idles(instance):
    time, pieces = min(job.release for job in instance.jobs), []
    for piece in solve(instance).schedule:
        pieces.append(piece._replace(start=time, end=time + piece.end - piece.start))
        time = pieces[-1].end
    return pieces


def strict_deadlines(instance):
    earlier = [None if job.deadline is None else job.deadline - 1 for job in instance.jobs]
    return solve(altered(instance, deadline=earlier)).objective or "infeasible"


def never_early(instance):
    """The worst lateness starts from 0."""
    return max(0, solve(instance).objective)


def zero_means_infeasible(instance):
    return solve(instance).objective or "infeasible"


def ignores_arcs(instance):
    return solve(altered(instance, precedences=None)).schedule


def trips_on_redundant_arcs(instance):
    arcs = {(arc.before, arc.after) for arc in instance.precedences}
    assert not any((a, b) in arcs and (b, c) in arcs for a, c in arcs for b in instance.ids)
    return solve(instance)


def schrage_adds_the_duration(instance):
    jobs = rows(instance)
    return makespan(jobs, greedy(jobs, lambda job: job[1] + job[2]))


def optimum_as_schrage(instance):
    return min(schrage(instance), solve(instance), key=lambda answer: answer.objective).schedule


def bound_with_the_largest_tail(instance):
    jobs = rows(instance)
    work = min(job[0] for job in jobs) + sum(job[1] for job in jobs)
    return {"bound": work, "bounds": {"work": work, "tails": work + max(job[2] for job in jobs)}}


def pairwise_windows(instance, margin=0, fields=("release", "tail")):
    """If a job cannot precede another, it follows it. With no margin this is right."""
    windows = {job.id: {"release": job.release, "tail": job.tail} for job in instance.jobs}
    for late in instance.jobs:
        for early in instance.jobs:
            length = late.release + late.duration + early.duration + early.tail
            if early is not late and length + margin > instance.upper_bound:
                for field, job, other in (("release", late, early), ("tail", early, late)):
                    least = getattr(other, field) + other.duration
                    if field in fields:
                        windows[job.id][field] = max(windows[job.id][field], least)
    return {"status": "tightened", "jobs": [{"id": job, **own} for job, own in windows.items()]}


def heads_off_by_one(instance):
    return pairwise_windows(instance, 1, ["release"])


def tails_off_by_one(instance):
    return pairwise_windows(instance, 1, ["tail"])


def windows_of_one_machine(instance):
    """The rule above, wrongly kept for several machines."""
    return pairwise_windows(instance) if instance.machines > 1 else {"jobs": []}


def weight_over_duration(instance):
    """Smith's ratio, where the weight alone should decide."""
    ratios = [Fraction(job.weight, job.duration) for job in instance.jobs]
    return solve(altered(instance, weight=ratios)).schedule


def runs_a_job_twice_at_once(instance):
    """Wraps the work around the machines, and forgets that a long job cannot be spread."""
    ends = [0]
    for job in instance.jobs:
        ends.append(ends[-1] + job.duration)
    length, pieces = Fraction(ends[-1], instance.machines), []
    for job, (start, end) in zip(instance.ids, pairwise(ends), strict=True):
        while start < end:
            machine, until = start // length, min(end, (start // length + 1) * length)
            pieces.append((job, machine, start - machine * length, until - machine * length))
            start = until
    return pieces


# The solver, its problem, the verdict, the fewest jobs known to show it, and the options needed.
WRONG = [
    ("interrupts_twice", "preemptive-rpq", "wrong_answer", 3, {}),
    ("forgets_empty_jobs", "preemptive-rpq", "wrong_answer", 2, {"zero_durations": True}),
    ("unsound_elimination", "rpq", "wrong_answer", 3, {}),
    ("bound_as_optimum", "rpq", "wrong_answer", 2, {}),
    ("small_infinity", "rpq", "wrong_answer", 1, {"max_value": 10**8}),
    ("sums_in_32_bits", "rpq", "wrong_answer", 2, {"max_value": 2**30 - 1}),
    ("never_early", "1|rj|Lmax", "wrong_answer", 1, {}),
    ("sums_in_floats", "rpq", "wrong_answer", 1, {"max_value": 2**53}),
    ("truncates_fractions", "preemptive-rpq", "wrong_answer", 1, {"fractions": True}),
    ("has_room_for_20_jobs", "preemptive-rpq", "crash", 21, {"examples": 100}),
    ("heuristic_as_optimum", "rpq", "wrong_answer", 2, {}),
    ("never_idles", "rpq", "invalid_schedule", 2, {}),
    ("strict_deadlines", "preemptive-deadlines", "wrong_answer", 1, {}),
    ("zero_means_infeasible", "max-cost", "wrong_answer", 1, {}),
    ("ignores_arcs", "max-cost", "invalid_schedule", 2, {"expect": "feasible"}),
    ("trips_on_redundant_arcs", "deadlines", "crash", 3, {}),
    ("schrage_adds_the_duration", "rpq", "wrong_answer", 2, {"expect": "jackson"}),
    ("optimum_as_schrage", "rpq", "wrong_answer", 2, {"expect": "jackson"}),
    ("bound_with_the_largest_tail", "rpq", "wrong_answer", 2, {"expect": "lower-bound"}),
    ("heads_off_by_one", "rpq", "wrong_answer", 2, {"expect": "windows"}),
    ("tails_off_by_one", "rpq", "wrong_answer", 2, {"expect": "windows"}),
    ("windows_of_one_machine", "parallel-rpq", "wrong_answer", 2, {"expect": "windows"}),
    ("windows_of_one_machine", "cumulative", "wrong_answer", 2, {"expect": "windows"}),
    ("weight_over_duration", "linear-position", "wrong_answer", 2, {}),
    ("runs_a_job_twice_at_once", "P|pmtn|Cmax", "invalid_schedule", 1, {}),
]
