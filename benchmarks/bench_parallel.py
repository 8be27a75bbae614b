"""Unit jobs beside one machine, and the preemptive problems beside HiGHS on the plain program."""

import time
from bisect import bisect_left

import highspy
import numpy as np
from bench_one_machine import MILLION, with_deadlines
from harness import carlier_columns, faster, require_same, timed, within
from scipy.sparse import csc_array

from schedproof import Instance, check, solve

MEMORY_LIMIT = 2000  # megabytes


def unit_columns(count, machines, load):
    """Releases that offer `load` times what the machines can do, and deadlines that bind."""
    random = np.random.default_rng(0)
    dates = int(count / machines / load)
    release, tail = random.integers(0, dates, count), random.integers(0, dates, count)
    slots = with_deadlines({"release": release * machines, "duration": np.ones(count, int)})
    deadline = [None if slot is None else slot // machines for slot in slots["deadline"]]
    return {"release": release, "tail": tail, "deadline": deadline, "machines": machines}


def solving_time(problem, columns):
    instance = Instance.from_columns(problem, **columns)
    seconds, answer = timed(lambda: solve(instance, check=False))
    require_same((answer.status, check(instance, answer).valid), ("optimal", True))
    return seconds


def bench_unit_deadlines():
    for spread, load in ((18, "overloaded"), (30, "with idle time")):
        peer = solving_time(
            "preemptive-deadlines", with_deadlines(carlier_columns(MILLION, spread))
        )
        small, ours = (
            solving_time("unit-deadlines", unit_columns(count, 10, 25.5 / spread))
            for count in (MILLION // 10, MILLION)
        )
        work = f"`unit-deadlines`, a million jobs on 10 machines, {load}"
        yield within(work, ours, peer, "`preemptive-deadlines`", 1.5, MEMORY_LIMIT, ours / small)


def preemptive_columns(count, machines, mean, seed=0):
    """Heads and tails up to half the machines' load, and a deadline for every other job."""
    random = np.random.default_rng(seed)
    load = count * mean // machines
    release, tail = random.integers(0, load // 2, (2, count))
    deadline = (release + random.integers(load // 4, load, count)).tolist()
    deadline[::2] = [None] * len(deadline[::2])
    return {"release": release, "tail": tail, "deadline": deadline}


class OutOfTimeError(Exception):
    pass


class PlainProgram:
    """Proposition 6 in floats: bisect over the values t + q, then minimise inside the cell.

    `durations` has a column for each machine, or one column for `machines` identical ones, which
    need no more than a variable for each job and interval.
    """

    def __init__(self, columns, durations, machines=1, seconds=np.inf):
        self.release, self.tail = columns["release"], columns["tail"]
        self.deadline = np.array([np.inf if end is None else end for end in columns["deadline"]])
        self.durations, self.machines = durations, machines
        self.stop = time.perf_counter() + seconds

    def optimum(self):
        """Return the least makespan, or None if time ran out."""
        times = np.union1d(self.release, self.deadline[np.isfinite(self.deadline)])
        values = np.unique(np.add.outer(times, self.tail))
        values = values[values >= max(self.release + self.tail)]
        values = np.append(values, values[-1] + self.durations.sum())
        try:
            cells = range(len(values) - 1)
            cell = bisect_left(cells, True, key=lambda k: self.least(*values[k : k + 2]) < np.inf)
            return self.least(*values[cell : cell + 2])
        except OutOfTimeError:
            return None

    def least(self, low, high):
        model = self.model(low, high)
        solver = highspy.Highs()
        solver.setOptionValue("output_flag", False)
        solver.setOptionValue("threads", 1)
        solver.setOptionValue("time_limit", max(0.0, self.stop - time.perf_counter()))
        solver.passModel(model)
        solver.run()
        if solver.getModelStatus() == highspy.HighsModelStatus.kTimeLimit:
            raise OutOfTimeError
        solved = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return solver.getObjectiveValue() if solved else np.inf

    def model(self, low, high):
        middle, (count, width) = (low + high) / 2, self.durations.shape
        closing = np.minimum(self.deadline, middle - self.tail)
        times = np.union1d(self.release, closing)
        slope = np.diff(np.isin(times, closing[closing < self.deadline]).astype(int))
        fixed = np.diff(times) - slope * middle
        job, interval = np.nonzero(
            (self.release[:, None] <= times[:-1]) & (times[1:] <= closing[:, None])
        )
        pair, machine = np.divmod(np.arange(len(job) * width), width)
        # The rows are each job's work, each machine's time in an interval, and each job's there.
        growth = np.concatenate([np.repeat(slope, width) * self.machines, slope[interval]])
        room = np.concatenate([np.repeat(fixed, width) * self.machines, fixed[interval]])
        rows = [job[pair], count + interval[pair] * width + machine]
        rows += [count + len(slope) * width + pair, count + np.arange(len(room))]
        columns = [*[1 + np.arange(len(pair))] * 3, np.zeros(len(room), int)]
        values = [1 / self.durations[job[pair], machine], np.ones(2 * len(pair)), -growth]
        matrix = csc_array((np.concatenate(values), tuple(map(np.concatenate, (rows, columns)))))
        matrix.eliminate_zeros()
        model = highspy.HighsLp()
        model.num_row_, model.num_col_ = matrix.shape
        model.col_cost_ = np.append(1.0, np.zeros(len(pair)))
        model.col_lower_ = np.append(low, np.zeros(len(pair)))
        model.col_upper_ = np.append(high, np.full(len(pair), np.inf))
        model.row_lower_ = np.append(np.ones(count), np.full(len(room), -np.inf))
        model.row_upper_ = np.append(np.ones(count), room)
        model.a_matrix_.start_, model.a_matrix_.index_ = matrix.indptr, matrix.indices
        model.a_matrix_.value_ = matrix.data
        return model


def certified(instance, kind, repeats):
    """Time solving and checking together, on an instance that no single job decides."""
    seconds, answer = timed(lambda: solve(instance), repeats)
    require_same((answer.status, answer.certificate.kind), ("optimal", kind))
    return seconds, answer.objective


def require_close(exact, floating):
    require_same(abs(exact - floating) < 1e-6 * exact, True)


def identical_case(count, machines):
    columns = preemptive_columns(count, machines, 50)
    duration = np.random.default_rng(1).integers(1, 100, count)
    instance = Instance.from_columns(
        "identical-preemptive", duration=duration, machines=machines, **columns
    )
    return instance, (columns, duration[:, None], machines)


def bench_identical_preemptive():
    instance, plain = identical_case(60, 3)
    require_close(solve(instance).objective, PlainProgram(*plain).optimum())
    small, _ = certified(identical_case(100, 10)[0], "cut", 3)
    instance, plain = identical_case(1000, 10)
    ours, optimum = certified(instance, "cut", 3)
    peer, found = timed(PlainProgram(*plain, seconds=max(10, 12 * ours)).optimum, 1)
    if found is not None:
        require_close(optimum, found)
    work = "`identical-preemptive`, 1,000 jobs on 10 machines, certified"
    yield faster(work, ours, peer, "HiGHS", 10, MEMORY_LIMIT, ours / small, capped=found is None)


def unrelated_case(count, machines, seed=0):
    columns = preemptive_columns(count, machines, 100 // (machines + 1), seed)
    durations = np.random.default_rng(seed + 1).integers(1, 100, (count, machines))
    instance = Instance.from_columns("unrelated-preemptive", durations=durations, **columns)
    return instance, (columns, durations)


def bench_unrelated_preemptive():
    instance, plain = unrelated_case(100, 5)
    ours, optimum = certified(instance, "duals", 1)
    peer, found = timed(PlainProgram(*plain).optimum, 1)
    require_close(optimum, found)
    work = "`unrelated-preemptive`, 100 jobs on 5 machines, exact and certified"
    yield within(work, ours, peer, "HiGHS in floats", 3, MEMORY_LIMIT)
