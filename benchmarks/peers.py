"""The CP-SAT model that several benchmarks share, with two workers."""

from ortools.sat.python import cp_model


def cp_sat(instance, seconds=60):
    """Solve `rpq`, `parallel-rpq` or `cumulative`. Return the optimum, or None at the limit."""
    model, horizon = cp_model.CpModel(), instance.columns.magnitude
    makespan, intervals = model.new_int_var(0, horizon, "makespan"), []
    for job in instance.jobs:
        start = model.new_int_var(job.release, horizon, "")
        intervals.append(model.new_fixed_size_interval_var(start, job.duration, ""))
        model.add(makespan >= start + job.duration + job.tail)
    if instance.problem == "rpq":
        model.add_no_overlap(intervals)
    else:
        model.add_cumulative(intervals, [job.demand for job in instance.jobs], instance.machines)
    model.minimize(makespan)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 2, seconds
    return solver.value(makespan) if solver.solve(model) == cp_model.OPTIMAL else None
