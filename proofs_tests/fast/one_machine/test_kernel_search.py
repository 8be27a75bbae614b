"""The kernels of the one-machine search, each against its definition."""

from functools import cache
from random import Random

import pytest

from schedproof.fast.one_machine.carlier import mirrored_closings, shifted_left
from schedproof.fast.one_machine.edge_finding import (
    RECORD,
    adjust_heads,
    rely_on_window,
    undo_adjustments,
)
from schedproof.fast.one_machine.window_search import critical_conflict, larger_of

seeds = pytest.mark.parametrize("seed", range(6))


def work(windows, start, end, without=None):
    inside = (job != without and a >= start and b <= end for job, (a, b, _) in enumerate(windows))
    return sum(window[2] for window, counts in zip(windows, inside, strict=True) if counts)


def edge_finding(windows):
    """Return the heads that edge finding implies, from every interval; None for an overload."""
    spans = [(a, b) for a, _, _ in windows for _, b, _ in windows]
    if any(0 < work(windows, a, b) > b - a for a, b in spans):
        return None
    heads = []
    for head, closing, duration in windows:
        ends = [
            b
            for a, b in spans
            if a <= head and b < closing and a + work(windows, a, b) + duration > b
        ]
        due = max(ends, default=None)
        after = [a + work(windows, a, b) for a, b in spans if b == due and work(windows, a, b)]
        heads.append(max([head, *after]))
    return heads


@cache
def window_cases(seed):
    """Windows (opening, closing, duration) around one schedule, and the heads that they imply."""
    random, cases = Random(seed), []
    for _ in range(25):
        unit, time, windows = random.choice([1, 1, 300]), random.choice([-40, 0, 7]), []
        for _ in range(random.randint(1, 4 + seed)):
            duration = random.randint(1, 5)
            early, late = random.choices([0, 0, 1, 2, 4, 9], k=2)
            windows.append(
                (unit * (time - early), unit * (time + duration + late), unit * duration)
            )
            time += duration + random.choice([-2, 0, 0, 0, 1])
        random.shuffle(windows)
        cases.append((windows, edge_finding(windows)))
    return cases


def columns(windows):
    return [a for a, _, _ in windows], [-b for _, b, _ in windows], [p for _, _, p in windows]


def rows(records, count):
    return [records[at : at + RECORD] for at in range(0, RECORD * count, RECORD)]


@seeds
def test_each_adjustment_is_the_strongest_and_has_its_witness(seed):
    fired = 0
    for windows, expected in window_cases(seed):
        head, mirror, duration = columns(windows)
        found, records = adjust_heads(head, mirror, duration)
        if expected is None:
            assert found == -1
            assert 0 < work(windows, *records[2:4]) > records[3] - records[2]
            continue
        assert head == expected
        assert found == sum(new > old for new, (old, _, _) in zip(head, windows, strict=True))
        for job, old, start, end, pivot in rows(records, found):
            assert start <= old == windows[job][0]
            assert start + work(windows, start, end, job) + duration[job] > end
            assert head[job] == pivot + work(windows, pivot, end, job)
        fired += found
    assert fired >= 2


@seeds
def test_undoing_keeps_the_adjustments_that_a_proof_needs(seed):
    random = Random(seed)
    for windows, expected in window_cases(seed) * 2:
        if expected is None:
            continue
        head, mirror, duration = columns(windows)
        found, records = adjust_heads(head, mirror, duration)
        need_head = [random.choice([new, new, new - 1, -(10**6)]) for new in head]
        need_mirror = [random.choice([value, -(10**6)]) for value in mirror]
        now, needs, kept = list(head), [list(need_head), list(need_mirror)], []
        for job, old, start, end, pivot in reversed(rows(records, found)):
            now[job] = old
            if needs[0][job] > old:
                kept.append([job, old, start, end, pivot])
                needs[0][job] = start
                for opening in (start, pivot):
                    rely_on_window(now, mirror, *needs, opening, end, job)
        used, saved = undo_adjustments(head, mirror, need_head, need_mirror, records, found)
        assert (rows(saved, used), [need_head, need_mirror]) == (kept, needs)
        assert head == columns(windows)[0]


def test_a_window_relies_on_the_other_jobs_inside_it():
    head, mirror = [2, 1, 3, 3, 4, 3], [-7, -7, -8, -6, -6, -6]
    need_head, need_mirror = [0, 0, 0, 0, 3, 0], [-9, -9, -9, -9, -6, -9]
    rely_on_window(head, mirror, need_head, need_mirror, 2, 7, 3)
    assert (need_head, need_mirror) == ([2, 0, 0, 0, 3, 2], [-7, -9, -9, -9, -6, -7])


@seeds
def test_a_conflict_names_a_job_that_cannot_run_among_the_critical_ones(seed):
    conflicts = 0
    for windows, expected in window_cases(seed) + window_cases(seed + 6):
        if expected is None:
            continue
        order, job, start, end, load = critical_conflict(*columns(windows))
        time, lateness = -(10**6), []
        for each in order:
            time = max(time, windows[each][0]) + windows[each][2]
            lateness.append(time - windows[each][1])
        if max(lateness) <= 0:
            assert (job, start, end, load) == (-1, 0, 0, 0)
            continue
        critical = order[order.index(job) + 1 : lateness.index(max(lateness)) + 1]
        assert end == windows[critical[-1]][1] == max(windows[each][1] for each in critical)
        assert windows[job][0] < start == min(windows[each][0] for each in critical)
        assert load == work(windows, start, end)
        assert start + load + windows[job][2] > end < windows[job][1]
        conflicts += 1
    assert conflicts >= 2


@seeds
def test_an_order_is_run_without_delay(seed):
    random = Random(seed)
    for _ in range(30):
        order = random.sample(range(3), 3)
        release, duration = (random.choices(range(4), k=3) for _ in range(2))
        tail, deadline = random.choices(range(-12, 3), k=3), random.choices(range(4, 12), k=3)
        time, ends = 0, {}
        for job in order:
            time = ends[job] = max(time, release[job]) + duration[job]
        expected = 1, max(ends[job] + tail[job] for job in order)
        if any(ends[job] > deadline[job] for job in order):
            expected = 0, 0
        assert shifted_left(order, release, duration, tail, deadline) == expected


def test_a_closing_is_the_least_of_three_limits():
    assert mirrored_closings([3, -9, 0], [20, 20, 4], 12, 10) == [-7, -12, -4]


def test_needs_are_joined_by_their_larger_values():
    assert larger_of([1, 5], [3, 2]) == [3, 5]


def test_a_job_that_closes_one_later_is_not_critical():
    assert critical_conflict([0, 1], [-4, -3], [2, 2]) == ([0, 1], 0, 1, 3, 2)
    assert critical_conflict([0, 1, 3], [-9, -4, -5], [3, 2, 1]) == ([0, 1, 2], 0, 1, 4, 2)
