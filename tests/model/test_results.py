"""Schedules, answers, bounds, certificates and clocks hold what they were given."""

import pickle
from decimal import Decimal
from fractions import Fraction
from functools import reduce

import pytest

from schedproof import (
    INFINITY,
    Answer,
    Bounds,
    InputError,
    Instance,
    Job,
    Piece,
    Schedule,
    Tightening,
    solve,
)
from schedproof.model.answer import decided
from schedproof.model.certificate import TRIVIAL, Certificate
from schedproof.model.clock import Clock
from schedproof.model.schedule import PieceColumns, schedule_from_columns, tidy

HALF = Fraction(1, 2)


@pytest.mark.parametrize("machines", [(1, 0), None])
def test_a_schedule_is_the_same_by_columns_by_index_and_in_turn(machines):
    places = machines or (None, None)
    pieces = [("b", places[0], HALF, 2), ("a", places[1], 1, 3 * HALF)]
    scaled = schedule_from_columns(PieceColumns("ab", (1, 0), machines, (1, 2), (4, 3), 2))
    listed = Schedule([["b", places[0], "1/2", 2], ["a", places[1], 1, 1.5]])
    for schedule in (scaled, listed):
        assert list(schedule) == [schedule[0], schedule[-1]] == list(schedule[:]) == pieces
        assert Schedule(pieces[::-1]) != schedule == Schedule(pieces) != pieces
        assert Schedule(pieces[:1]) != schedule != Schedule(pieces[:1])
    assert Schedule([[7, "1", 0, 1], [7, 1, 0, 1]])[:] == (("7", 1, 0, 1),) * 2
    assert Schedule([["a", 0, "1/2", 1], ["a", 0, 0, "1/2"]])[:] == (
        ("a", 0, HALF, 1),
        ("a", 0, 0, HALF),
    )


@pytest.mark.parametrize(
    ("pieces", "count", "merged"),
    [
        ([("a", 0, 1, 2), ("b", 1, 0, 3), ("a", 0, 0, 1)], 0, [("a", 0, 0, 2), ("b", 1, 0, 3)]),
        ([("a", None, 0, 1), ("a", None, 1, 2), ("a", None, 2, 4)], 0, [("a", None, 0, 4)]),
        ([("a", 0, 0, 1), ("a", 1, 1, 2)], 1, None),
        ([("a", 0, 0, 1), ("b", 0, 1, 2), ("a", 0, 2, 3)], 1, None),
        ([("a", 0, 0, 2), ("a", 0, 1, 3)], 1, None),
        ([("b", 0, 0, 0), ("a", 0, 0, 9), ("c", 1, 1, 1), ("c", 1, 2, 2)], 0, None),
    ],
)
def test_touching_pieces_of_a_job_on_one_machine_are_one(pieces, count, merged):
    assert Schedule(pieces).preemptions == count
    assert list(tidy(Piece(*piece) for piece in pieces[::-1])) == (merged or pieces)


def nested(depth, wrap):
    return reduce(lambda inner, _: wrap(inner), range(depth), 0)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Schedule([("a", 0, 0, 1), ("b", None, 0, 1)]), "piece 2: names no machine"),
        (lambda: Schedule([["a", 0, 0]]), "piece 1: expected .job, machine"),
        (lambda: Schedule([["a", 0, 0, 1, 2]]), "piece 1: expected .job, machine"),
        (lambda: Schedule(["a001"]), "piece 1: expected .job, machine"),
        (lambda: Schedule([["", 0, 0, 1]]), "a job id is"),
        (lambda: Schedule([["a", 0.5, 0, 1]]), "a machine is an integer"),
        (lambda: Answer("done"), "status: expected one of optimal"),
        (lambda: Answer("optimal", "x"), "objective: expected a number"),
        (lambda: Answer("optimal", certificate=[]), "certificate: expected an object"),
        (lambda: Bounds("x"), "bound: expected a number"),
        (lambda: Tightening("optimal"), "status: expected tightened"),
        (lambda: Tightening("infeasible", (), "inf"), "upper_bound: expected a finite"),
        (lambda: Tightening("tightened", [("a", "inf", 0)]), "job 1: expected a finite"),
        *(
            (lambda row=row: Tightening("tightened", [row]), "job 1: expected .id, release")
            for row in ("a01", ("a", 0), ("a", 0, 0, 0))
        ),
        (lambda: Certificate(x={1}), "is not JSON data"),
        (lambda: Certificate(x=nested(17, lambda inner: [inner])), "nested more than 16"),
        (lambda: Certificate(x=nested(17, lambda inner: {"x": inner})), "nested more than 16"),
    ],
)
def test_what_is_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_a_certificate_holds_its_numbers_as_json_does():
    long = "1" + "0" * 5000
    held = Certificate(kind=3, a=0.5, b=Decimal("2.0"), c=None, d=[1, 1, 10**5000], e=["x"] * 3)
    assert dict(held) == {
        "kind": 3,
        "a": "1/2",
        "b": 2,
        "c": None,
        "d": (1, 1, long),
        "e": ("x",) * 3,
    }
    assert held.kind == ""
    for wrap in (lambda inner: [inner], lambda inner: {"x": inner}):
        assert Certificate(x=nested(16, wrap))


def test_values_of_results():
    assert Tightening("tightened", [(1, "1/2", "-inf")], 0.5) == Tightening(
        "tightened", [("1", HALF, -INFINITY)], HALF
    )
    assert hash(Bounds(1, {"x": 1}, {"x": TRIVIAL})) == hash(Bounds(1, {"x": "1"}, {"x": TRIVIAL}))
    assert decided(INFINITY, None, TRIVIAL) == Answer("infeasible", certificate=TRIVIAL)
    answer = solve(instance := Instance("rpq", [Job(1, 1)]))
    assert (answer.instance, pickle.loads(pickle.dumps(answer)).instance) == (instance, None)


def test_a_clock_counts_down_stops_and_reports(counted_time):
    heard = []
    clock = Clock(10, lambda *bounds: heard.append(bounds))
    clock.report(3, 4)
    counted_time.now += 4
    assert (heard, clock.expired(), round(clock.remaining())) == ([(3, 4)], False, 6)
    clock.stop()
    assert (clock.expired(), clock.remaining(), Clock().remaining()) == (True, 0, None)
    assert [round(one.at_most(5).remaining()) for one in (Clock(), Clock(9), Clock(2))] == [5, 5, 2]
