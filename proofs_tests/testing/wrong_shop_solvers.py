"""Solvers of shops and projects with one fault each, and a few right ones of the same make.

`WRONG` has each solver's name, its problem, the verdict, the fewest jobs known to show the fault,
and the options that it needs. Try one with
    schedproof audit job-shop --python proofs_tests/testing/wrong_shop_solvers.py:one_visit
"""

from itertools import permutations

from schedproof import Instance, Job, solve
from schedproof.model.instance import altered


def optimum(instance, problem=None, **changes):
    """Solve the instance as the faulty program understands it."""
    value = solve(altered(instance, problem, **changes), check=False).objective
    return "infeasible" if value is None else value


def routes(instance):
    return [[(step.machine, step.duration) for step in job.operations] for job in instance.jobs]


def one_visit(instance):
    """Keeps a job's durations by machine, so a second visit overwrites the first."""
    return optimum(instance, operations=[list(dict(route).items()) for route in routes(instance)])


def visits_every_machine(instance):
    for route in routes(instance):
        for machine in range(instance.machines):
            dict(route)[machine]
    return optimum(instance)


def horizon_without_releases(instance):
    work = sum(duration for route in routes(instance) for _, duration in route)
    return "infeasible" if any(job.release > work for job in instance.jobs) else optimum(instance)


def dispatch(instance, waits):
    """Giffler and Thompson's enumeration. Returns the makespan, and an order for each machine."""
    jobs, best = routes(instance), [float("inf"), None]

    def extend(step, ready, free, orders):
        options = [
            (max(ready[job], free[route[step[job]][0]]), *route[step[job]], job)
            for job, route in enumerate(jobs)
            if step[job] < len(route)
        ]
        left = [sum(time for _, time in route[step[job] :]) for job, route in enumerate(jobs)]
        if max(map(sum, zip(ready, left, strict=True))) >= best[0]:
            return
        if not options:
            best[:] = max(ready), orders
            return
        first = min(options, key=lambda option: option[0] + waits * option[2])
        for start, machine, duration, job in options:
            if machine == first[1] and start < first[0] + (first[2] if waits else 1):
                extend(
                    changed(step, job, step[job] + 1),
                    changed(ready, job, start + duration),
                    changed(free, machine, start + duration),
                    changed(orders, machine, [*orders[machine], job]),
                )

    extend([0] * len(jobs), [0] * len(jobs), [0] * instance.machines, [[]] * instance.machines)
    return best


def changed(items, place, value):
    return [*items[:place], value, *items[place + 1 :]]


def active_schedules(instance):
    """This one is right, which shows that the next has only the one fault."""
    return dispatch(instance, waits=True)


def never_waits(instance):
    return dispatch(instance, waits=False)


def best_permutation(instance):
    """Right for a permutation flow shop, and wrong where jobs may overtake."""

    def makespan(order):
        ends = [0] * instance.machines
        for job in order:
            for machine, step in enumerate(job.operations):
                ends[machine] = max(ends[max(0, machine - 1)], ends[machine]) + step.duration
        return ends[-1]

    if len(instance) > 6:
        return "unknown"
    order = min(permutations(instance.jobs), key=makespan)
    return makespan(order), [job.id for job in order]


def overtakes(instance):
    return solve(altered(instance, "job-shop"), check=False).schedule or "infeasible"


def listed_order(instance):
    return optimum(instance, "job-shop")


def two_choices(instance):
    def first_two(durations):
        able = [machine for machine, time in enumerate(durations) if time is not None][:2]
        return {"durations": [time if k in able else None for k, time in enumerate(durations)]}

    steps = [[first_two(step.durations) for step in job.operations] for job in instance.jobs]
    return optimum(instance, operations=steps)


def fastest_machine(instance):
    def fastest(durations):
        best = durations.index(min(time for time in durations if time is not None))
        return [time if machine == best else None for machine, time in enumerate(durations)]

    return optimum(instance, durations=[fastest(job.durations) for job in instance.jobs])


def two_resources(instance):
    demands = [job.demands[:2] for job in instance.jobs]
    answer = solve(altered(instance, demands=demands, capacities=instance.capacities[:2]))
    starts = {piece.job: piece.start for piece in answer.schedule or ()}
    return {"starts": starts} if starts else "infeasible"


def drops_delays(instance):
    return optimum(instance, precedences=[(arc.before, arc.after) for arc in instance.precedences])


def room_for_29_activities(instance):
    table = [None] * 29
    table[len(instance) - 1] = instance.jobs[-1]
    return optimum(instance)


def room_for_99_operations(instance):
    table = [None] * 99
    table[sum(map(len, routes(instance))) - 1] = instance.jobs[-1]
    return optimum(instance)


def longest_first(instance):
    """Longest processing time first, passed off as optimal."""
    loads, orders = [0] * instance.machines, [[] for _ in range(instance.machines)]
    if instance.precedences:
        return optimum(instance)
    for job in sorted(instance.jobs, key=lambda job: -job.duration):
        machine = loads.index(min(loads))
        loads[machine] += job.duration
        orders[machine].append(job.id)
    return max(loads), orders


def late_when_just_in_time(instance):
    jobs = [Job(job.id, job.duration, weight=job.weight, due=job.due - 1) for job in instance.jobs]
    return optimum(Instance(instance.problem, jobs))


def ignores_weights(instance):
    return solve(altered(instance, weight=None), check=False).schedule or "infeasible"


def never_early(instance):
    return max(0, optimum(instance))


def empty_operations_queue(instance):
    """An operation of duration 0 waits for its machine. Here it takes a thousandth."""
    steps = [[(machine, time or "1/1000") for machine, time in row] for row in routes(instance)]
    return int(optimum(instance, operations=steps))


WRONG = [
    ("one_visit", "job-shop", "wrong_answer", 1, {}),
    ("visits_every_machine", "job-shop", "crash", 1, {}),
    ("horizon_without_releases", "job-shop", "wrong_answer", 1, {}),
    ("never_waits", "J||Cmax", "wrong_answer", 2, {"max_jobs": 5}),
    ("best_permutation", "F||Cmax", "wrong_answer", 2, {}),
    ("overtakes", "permutation-flow-shop", "invalid_schedule", 2, {}),
    ("listed_order", "open-shop", "wrong_answer", 2, {}),
    ("two_choices", "flexible-job-shop", "wrong_answer", 1, {}),
    ("fastest_machine", "unrelated", "wrong_answer", 2, {}),
    ("two_resources", "project", "invalid_schedule", 1, {}),
    ("two_resources", "project", "invalid_schedule", 2, {"feasible_only": True}),
    ("drops_delays", "project", "wrong_answer", 2, {}),
    ("room_for_29_activities", "project", "crash", 30, {"examples": 60, "shrink_time": 0.05}),
    ("longest_first", "P|prec|Cmax", "wrong_answer", 5, {}),
    ("late_when_just_in_time", "1||sum wjUj", "wrong_answer", 1, {}),
    ("ignores_weights", "J||sum wjCj", "wrong_answer", 2, {}),
    ("never_early", "FJ|rj|Lmax", "wrong_answer", 1, {}),
    ("empty_operations_queue", "J||Cmax", "wrong_answer", 2, {"zero_durations": True}),
]
