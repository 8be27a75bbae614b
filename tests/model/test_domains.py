"""Which fields each problem takes, and which values. Everything else is refused, never ignored."""

from functools import reduce
from operator import getitem

import pytest
from full_records import full_record

from schedproof import InputError, to_json
from schedproof.formats.json.instances import instance_from_json
from schedproof.model.problems.registry import all_problems, all_problems_and_pairs

TRIED = ("-1", "0", "1/2", "1", "2")
ANY, FROM_0, POSITIVE = "-1 0 1/2 1 2", "0 1/2 1 2", "1/2 1 2"
WHOLE, COUNT, BIT = "0 1 2", "1 2", "0 1"

P, R, Q, D = {"duration": FROM_0}, {"release": FROM_0}, {"tail": ANY}, {"deadline": ANY}
M, UNIT, ARCS, COST = {"machines": COUNT}, {"duration": "1"}, {"delay": "0"}, {"cost": ANY}
LIMIT, WEIGHT, SPEEDS = {"upper_bound": ANY}, {"weight": FROM_0}, {"speeds": POSITIVE}
UNIT_DELAYS = {"duration": COUNT, "release": BIT, "tail": BIT, "delay": BIT}
TAKES = {
    "rpq": P | R | Q | LIMIT,
    "rpq-deadlines": P | R | Q | D | LIMIT,
    "preemptive-rpq": P | R | Q,
    "preemptive-deadlines": P | R | Q | D | ARCS,
    "deadlines": P | Q | D | ARCS,
    "max-cost": P | COST | ARCS,
    "preemptive-max-cost": P | R | COST | ARCS,
    "critical-path": P | R | COST | ARCS,
    "uniform-unit": UNIT | SPEEDS | COST,
    "unit-max-cost": UNIT | M | COST | {"release": WHOLE},
    "unit-deadlines": UNIT | M | Q | D | {"release": WHOLE},
    "identical-preemptive": P | M | R | Q | D,
    "uniform-preemptive": P | SPEEDS | R | Q | D,
    "unrelated-preemptive": R | Q | D | {"durations": FROM_0},
    "parallel-rpq": P | R | Q | M | LIMIT,
    "cumulative": P | R | Q | M | LIMIT | {"demand": WHOLE},
    "unit-delays": UNIT_DELAYS,
    "preemptive-unit-delays": UNIT_DELAYS,
    "delays": P | R | Q | {"delay": FROM_0},
    "preemptive-unit-job-delays": UNIT | {"delay": WHOLE},
    "linear-position": P | R | WEIGHT,
    "common-due-date": P | dict.fromkeys(("early", "late", "common_due"), FROM_0),
    "two-machine-position": P | WEIGHT | {"machines": "2"},
    "slotted-position": M | COST | {"duration": WHOLE, "release": WHOLE, "deadline": "-1 0 1 2"},
}
ROUTES, DUE = M | {"operations": FROM_0}, {"due": ANY}
for place, own in {
    "job-shop": ROUTES,
    "open-shop": ROUTES,
    "flexible-job-shop": ROUTES,
    "permutation-flow-shop": M | {"operations": POSITIVE},
    "project": P | {"capacities": WHOLE, "demands": WHOLE, "delay": FROM_0},
    "parallel-precedences": P | M | ARCS,
    "unrelated": {"durations": FROM_0},
    "one-machine": P | {"delay": FROM_0},
}.items():
    for ending, dates in {
        "": Q,
        "-max-tardiness": Q | DUE,
        "-weighted-completion": WEIGHT,
        "-weighted-tardiness": WEIGHT | DUE,
        "-weighted-late-jobs": WEIGHT | DUE,
    }.items():
        TAKES[place + ending] = own | R | D | dates

FIELDS = {field for fields in TAKES.values() for field in fields}
# Each environment and each objective of the shops, but not every pair.
SOME = [*all_problems(), *(p for p in all_problems_and_pairs() if p.name.startswith("project-"))]
EVERY = pytest.mark.parametrize("problem", all_problems_and_pairs(), ids=lambda one: one.name)


def with_value(problem, field, value):
    """Put a value into the last place where the field has one."""
    record = full_record(problem, fractions=False)
    last = record["jobs"][-1]
    if field == "machines":
        record |= {"jobs": [], "precedences": []}
    if field in ("machines", "upper_bound", "common_due"):
        record[field.removeprefix("common_")] = value
    elif field in ("speeds", "capacities"):
        record[field] = [1, value]
    elif field == "delay":
        record["precedences"] = [{"before": "a", "after": "c", "delay": value}]
    elif field in ("durations", "demands"):
        last[field] = [1, value]
    elif field == "cost":
        last[field] = [[0, value]]
    elif field == "operations":
        flexible = problem.parsed.environment == "fj"
        step = {"durations": [1, value]} if flexible else {"machine": 1, "duration": value}
        last[field] = [*last.get(field, [])[:1], step]
    else:
        last[field] = value
    return record


def is_taken(record):
    try:
        return instance_from_json(record) is not None
    except InputError:
        return False


@EVERY
def test_the_values_that_each_field_takes(problem):
    expected = TAKES[problem.name]
    assert {*problem.fields} == {*expected}
    assert expected == {
        field: " ".join(v for v in TRIED if is_taken(with_value(problem, field, v)))
        for field in expected
    }


@EVERY
def test_any_other_field_is_refused(problem):
    others = FIELDS - {*problem.fields}
    others -= {"machines"} if {"speeds", "durations"} & {*problem.fields} else set()
    assert [field for field in others if is_taken(with_value(problem, field, 2))] == []


def places(value, field=None, path=()):
    """Yield the path to each number of a record's jobs and arcs, with the field that it is in."""
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            inner = key if key in FIELDS and field is None else field
            if key not in ("machine", "machines", "cost", "speeds", "capacities", "upper_bound"):
                yield from places(item, inner, (*path, key))
    elif field and value is not None and len(path) > 1:
        yield field, path


def at(record, path):
    return reduce(getitem, path, record)


@pytest.mark.parametrize("problem", SOME, ids=lambda one: one.name)
def test_each_number_alone_is_validated_and_kept_exactly(problem):
    """So no place can be left out of a validation, or of the common denominator."""
    record, tried = full_record(problem, fractions=False), 0
    record["precedences"] = record.get("precedences", [])[::-1]  # as they will be stored
    for _, path in places(record):
        at(record, path[:-1])[path[-1]] = int(at(record, path))
    for field, path in places(record):
        parent, whole = at(record, path[:-1]), at(record, path)
        for parent[path[-1]] in (-1, "1/2"):
            value, tried = at(record, path), tried + 1
            if str(value) in TAKES[problem.name][field].split():
                assert at(to_json(instance_from_json(record)), path) == value, path
            else:
                assert not is_taken(record), path
        parent[path[-1]] = whole
    assert tried >= 6
