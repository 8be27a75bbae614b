"""The checker's rules for machines, resources, delays and schedules that come as bare columns."""

import pytest

from schedproof import Answer, Instance, Job, check
from schedproof.checker.answers import schedule_value
from schedproof.checker.evidence import RejectionError
from schedproof.checker.one_machine.crowds import earliest_starts
from schedproof.model.columns import pack
from schedproof.model.schedule import PieceColumns, Schedule, schedule_from_columns


def outcome(instance, pieces):
    try:
        return schedule_value(
            instance, pieces if isinstance(pieces, Schedule) else Schedule(pieces)
        )
    except RejectionError as error:
        return str(error)


def identical(machines):
    return Instance("unit-deadlines", [Job("a", 1), Job("b", 1), Job("c", 1)], machines=machines)


def in_a_row(*machines):
    return [
        (job, machine, at, at + 1)
        for at, (job, machine) in enumerate(zip("abc", machines, strict=False))
    ]


COST = [(0, 0), (1, 1)]
UNLIMITED = Instance("critical-path", [Job(name, 1, cost=COST) for name in "abc"])
UNNAMED = in_a_row(None, None, None)


@pytest.mark.parametrize(
    ("instance", "pieces", "expected"),
    [
        (identical(1), UNNAMED, 3),
        (Instance("rpq", identical(1).jobs), UNNAMED, 3),
        (Instance("uniform-unit", UNLIMITED.jobs, speeds=[1]), UNNAMED, 3),
        (identical(2), UNNAMED, "machine: job 'a' names no machine"),
        (identical(3), UNNAMED, "machine: job 'a' names no machine"),
        (UNLIMITED, UNNAMED, "machine: job 'a' names no machine"),
        (UNLIMITED, in_a_row(0, 1, 500), 3),
        (identical(4), in_a_row(0, 3, 3), 3),
        (identical(4), in_a_row(0, 4, 3), "machine: job 'b' is on machine 4, outside 0 to 3"),
        (identical(4), in_a_row(0, 1, 9), "machine: job 'c' is on machine 9, outside 0 to 3"),
        (identical(301), [*in_a_row(0, 0), ("c", 300, 0, "1/2"), ("c", int("300"), "1/2", 1)], 2),
    ],
)
def test_machines(instance, pieces, expected):
    assert outcome(instance, pieces) == expected


RESOURCE = Instance(
    "cumulative",
    [Job("a", 4, demand=2), Job("b", 1, demand=3), Job("c", 2, demand=3), Job("z", 0, demand=5)],
    machines=5,
)


def starting(*starts):
    jobs = zip(RESOURCE.jobs, starts, strict=True)
    return [(job.id, None, start, start + job.duration) for job, start in jobs]


@pytest.mark.parametrize(
    ("pieces", "expected"),
    [
        (starting(0, 0, 1, 1), 4),
        (starting(0, 0, 2, 0), 4),
        (
            starting(0, 2, 1, 0),
            "capacity: job 'b' raises the load to 8 at time 2, above the capacity 5",
        ),
        (
            starting(9, 1, 0, 0),
            "capacity: job 'b' raises the load to 6 at time 1, above the capacity 5",
        ),
        (in_a_row(0, 0, 0), "machine: job 'a' names a machine, but a resource has none"),
    ],
)
def test_a_resource(pieces, expected):
    assert outcome(RESOURCE, pieces) == expected


UNRELATED = Instance(
    "unrelated-preemptive", [Job("a", durations=[2, 5, None]), Job("z", durations=[0, 1, 3])]
)
A, Z = ("a", 0, 0, 2), ("z", 0, 1, 1)


@pytest.mark.parametrize(
    ("pieces", "expected"),
    [
        ([A, Z], 2),
        ([A, ("z", 1, 0, 1)], 2),
        ([("a", 0, 0, 1), ("a", 1, 1, "7/2"), ("z", 2, 2, 5)], 5),
        ([("a", 1, 0, 2), Z], "work: job 'a' gets 2/5 of its work, not all of it"),
        ([("a", 2, 0, 2), Z], "machine: job 'a' cannot run on machine 2"),
        ([A, ("z", 0, 2, 3)], "work: job 'z' takes no time on machine 0, but gets 1"),
        ([A, Z, Z], "work: job 'z' gets 2 of its work, not all of it"),
    ],
)
def test_unrelated_machines(pieces, expected):
    assert outcome(UNRELATED, pieces) == expected


DELAYED = Instance("delays", [Job("a", 3), Job("b", 1)], [("a", "b", 5)])


def test_a_delay_is_waited_for():
    assert outcome(DELAYED, [("a", 0, 0, 3), ("b", 0, 8, 9)]) == 9
    assert outcome(DELAYED, [("a", 0, 0, 3), ("b", 0, 7, 8)]) == (
        "precedence: job 'b' starts at 7, but must wait for job 'a' until 8"
    )
    assert earliest_starts(DELAYED.columns) == [0, 8]


TWO = Instance("preemptive-rpq", [Job("a", 1), Job("b", 1)])


@pytest.mark.parametrize(
    "columns",
    [
        ([0, 2], [0, 0], [0, 1], [1, 2]),
        ([0, 3], [0, 0], [0, 1], [1, 2]),
        ([0, -1], [0, 0], [0, 1], [1, 2]),
        ([0, 1], [0], [0, 1], [1, 2]),
        ([0, 1], [0, 0, 0], [0, 1], [1, 2]),
        ([0, 1], [0], [0, 1], [1]),
        ([0, 1], [0, 0, 0], [0, 1], [1, 2, 3]),
        ([0], [0, 0], [0, 1], [1, 2]),
        ([0, 1, 1], [0, 0], [0, 1], [1, 2]),
    ],
)
def test_columns_that_are_no_pieces(columns):
    schedule = schedule_from_columns(PieceColumns(TWO.ids, *columns))
    assert outcome(TWO, schedule) == "unknown job: the schedule's columns do not describe pieces"


def test_a_schedule_without_its_first_job():
    assert outcome(TWO, [("b", 0, 0, 1)]) == "missing job: job 'a' never runs"


def test_packed_columns():
    instance = Instance.from_columns("rpq", duration=[1] * 1000)
    job, machine, end = pack(range(1000)), pack([0] * 1000), pack(range(1, 1001))
    assert isinstance(job, memoryview)
    schedule = schedule_from_columns(PieceColumns(instance.ids, job, machine, job, end))
    assert outcome(instance, schedule) == 1000


def test_an_empty_piece_at_a_fractional_time_takes_nothing():
    assert outcome(RESOURCE, [*starting(0, 0, 1, 1)[:3], ("z", None, "1/2", "1/2")]) == 4
    assert outcome(UNRELATED, [A, ("z", 0, "1/2", "1/2")]) == 2


def test_unlimited_machines_still_count_from_0():
    instance = Instance("critical-path", [Job("a", 1, cost=[(0, 0)])])
    verdict = check(instance, Answer("feasible", 0, [("a", -1, 0, 1)]))
    assert verdict.reason == "machine: job 'a' is on machine -1, outside 0 to inf"
