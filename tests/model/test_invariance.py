"""What must hold of every problem and field, with no oracle to say what the optimum is."""

import json
import pickle
from fractions import Fraction
from random import Random

import pytest
from full_records import full_record

from schedproof import INFINITY, Answer, Instance, check, solve, to_json
from schedproof.formats.json.instances import instance_from_json, instance_to_json
from schedproof.model.numbers import extended
from schedproof.model.problems.registry import all_problems_and_pairs
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance

EVERY = pytest.mark.parametrize("problem", all_problems_and_pairs(), ids=lambda one: one.name)
TIMES = ("duration", "durations", "release", "tail", "deadline", "due", "delay", "upper_bound")
RATES = ("weight", "early", "late")
# The power of the factor by which the value grows when all times do. Others have 1.
POWERS = {"sumwu": 0, "fmax": 0, "sumint(wt)": 2, "sumint(et)": 2}


def drawn(problem, count=3):
    """The first uses every field, and the others have the generators' edge cases."""
    others = [
        draw_instance(SeededDice(str(k)), problem, Shape(2, 3, 5, 9)) for k in range(1, count)
    ]
    return [instance_from_json(full_record(problem, fractions=False)), *others]


@EVERY
def test_the_first_instance_uses_every_field(problem):
    record = to_json(drawn(problem, 1)[0])
    used = {name for job in record["jobs"] for name in job}
    used |= {{"due": "common_due", "precedences": "delay"}.get(name, name) for name in record}
    assert {*problem.fields} <= used


def changed(value, change, key=None):
    """Apply `change(key, number)` to every number of some JSON data."""
    if isinstance(value, dict):
        return {name: changed(item, change, name) for name, item in value.items()}
    if key == "cost":
        return [[str(change("release", extended(time))), height] for time, height in value]
    if isinstance(value, list):
        return [changed(item, change, key) for item in value]
    if key not in TIMES + RATES or value in (None, "-inf"):
        return value
    return str(change(key, extended(value)))


def keeps_whole_times(problem):
    return bool({"pj=1", "lij=1"} & problem.parsed.features) or problem.name == "slotted-position"


def renamed(piece, names):
    job, dot, step = piece.rpartition(".")
    return names[piece] if piece in names else names[job] + dot + step


def mirrored(record):
    """Number the machines, or a project's resources, from the other end."""

    def turned(value, key=None):
        if isinstance(value, dict):
            return {name: turned(item, name) for name, item in value.items()}
        if key in ("durations", "demands", "speeds", "capacities"):
            return value[::-1]
        if key in ("jobs", "operations"):
            return list(map(turned, value))
        return record.get("machines", 1) - 1 - value if key == "machine" else value

    return turned(record)


def value_of(instance):
    answer = solve(instance)
    assert answer.status in ("optimal", "infeasible")
    return answer, INFINITY if answer.objective is None else answer.objective


@EVERY
def test_renaming_reordering_and_rescaling_change_the_value_as_they_must(problem):
    random = Random(problem.name)
    for instance in drawn(problem, 2):
        (answer, value), record = value_of(instance), to_json(instance)
        names = {name: f"{random.random()} é" for name in instance.ids}
        jobs = [job | {"id": names[job["id"]]} for job in reversed(record["jobs"])]
        arcs = [
            arc | {"before": names[arc["before"]], "after": names[arc["after"]]}
            for arc in reversed(record.get("precedences", []))
        ]
        record |= {"jobs": jobs, "precedences": arcs}
        factor = 1 if keeps_whole_times(problem) else Fraction(7, 3)
        rates = dict.fromkeys({*RATES} & {*problem.fields}, 1)
        record["jobs"] = [rates | job for job in jobs]
        record = changed(record, lambda k, x, f=factor: x * (f if k in TIMES else Fraction(5, 2)))
        other = instance_from_json(record)
        growth = factor ** POWERS.get(problem.parsed.objective, 1) * (
            Fraction(5, 2) if rates else 1
        )
        expected = value if value in (INFINITY, -INFINITY) else value * growth
        turns = "prmu" not in problem.parsed.features
        assert value_of(instance_from_json(mirrored(record)) if turns else other)[1] == expected
        if answer.schedule:
            pieces = [
                (renamed(j, names), m, s * factor, e * factor) for j, m, s, e in answer.schedule
            ]
            assert check(other, Answer("feasible", expected, pieces))


def numbers_in_columns(instance):
    """Read each job's fields off the columns, in the plainest way."""
    columns, fields = instance.columns, instance.definition.fields

    def time(value):
        return None if value is None else Fraction(value, columns.scale)

    for k in range(len(instance)):
        job = {name: time(getattr(columns, name)[k]) for name in ("release", "duration", "tail")}
        job["tail"] = job["tail"] if columns.counted[k] else -INFINITY
        job["deadline"] = time(columns.deadline[k]) if columns.has_deadline[k] else None
        job["due"] = time(columns.due[k]) if "due" in fields else None
        for name in {*RATES} & {*fields}:
            job[name] = Fraction(getattr(columns, name)[k], columns.slope_scale)
        job["demand"], job["cost"] = columns.demand[k], columns.cost and columns.cost[k]
        job["demands"] = tuple(columns.demands[k]) if "demands" in fields else None
        job["durations"] = tuple(map(time, columns.durations[k])) if columns.durations else None
        if columns.routes:
            job["operations"] = [{m: time(p) for m, p in modes} for modes in columns.routes[k]]
        yield {name: value for name, value in job.items() if name in fields}


def numbers(given):
    return tuple(map(extended, given)) if isinstance(given, list) else extended(given)


def choices(operation):
    if "durations" not in operation:
        return {operation["machine"]: extended(operation["duration"])}
    return {m: extended(p) for m, p in enumerate(operation["durations"]) if p is not None}


@EVERY
def test_columns_and_jobs_hold_what_was_given(problem):
    """Each field gets a denominator of its own, so none can be left out of the common one."""
    primes = dict(zip(TIMES + RATES, (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31), strict=True))
    free = {name for name, domain in problem.fields.items() if not domain.integer}
    free |= {"duration", "durations"} if "operations" in free else set()
    free |= {"due"} if "common_due" in free else set()
    shifted = [
        changed(to_json(instance), lambda key, x: x + Fraction(key in free, primes[key]))
        for instance in drawn(problem)[1:]
    ]
    for record in (full_record(problem), *shifted):
        instance = instance_from_json(json.loads(json.dumps(record)))
        rows = zip(record["jobs"], instance.jobs, numbers_in_columns(instance), strict=True)
        for given, job, stored in rows:
            assert job.id == given["id"]
            if "operations" in given:
                assert stored.pop("operations") == list(map(choices, given["operations"]))
            assert stored == {name: getattr(job, name) for name in stored}
            for name in given.keys() & stored.keys() - {"durations", "demands", "cost"}:
                assert stored[name] == extended(given[name])
            if "cost" in given:
                assert job.cost.points == tuple(map(numbers, given["cost"]))
            for name in given.keys() & {"durations", "demands"}:
                assert stored[name] == tuple(x if x is None else extended(x) for x in given[name])
        ids, columns = instance.ids, instance.columns
        arcs = zip(columns.before, columns.after, columns.delay, strict=True)
        assert {(ids[a], ids[b], Fraction(lag, columns.scale)) for a, b, lag in arcs} == {
            (arc["before"], arc["after"], extended(arc.get("delay", 0)))
            for arc in record.get("precedences", [])
        }
        for name in record.keys() & {"machines", "speeds", "due", "upper_bound", "capacities"}:
            given, stored = record[name], getattr(instance, name)
            assert stored == (tuple(given) if name == "capacities" else numbers(given))
        assert instance_from_json(instance_to_json(instance, explicit=True)) == instance
        names = "machines", "speeds", "due", "upper_bound", "capacities"
        settings = {name: getattr(instance, name) for name in names}
        assert Instance(problem.name, instance.jobs, instance.precedences, **settings) == instance
        assert pickle.loads(pickle.dumps(instance)) == instance
