"""An instance as a JSON object."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

from schedproof.formats.json.text import FORMAT, read_array, read_object, require_known_format
from schedproof.formats.options import ReadOptions
from schedproof.model.costs import PiecewiseLinear
from schedproof.model.errors import InputError
from schedproof.model.instance import SETTINGS, Instance, assemble, job_columns, settings_of
from schedproof.model.job import JOB_FIELDS, Operation, Precedence, job_id
from schedproof.model.numbers import Infinity, describe, exact, number_to_json

_FIELDS = ("format", "problem", "jobs", "precedences", *SETTINGS)
_JOB_FIELDS = dict.fromkeys(("id", *JOB_FIELDS))
_NO_OPTIONS = ReadOptions()


def instance_from_json(value: object, options: ReadOptions = _NO_OPTIONS) -> Instance:
    require_known_format(value)
    record = read_object(value, "an instance", _FIELDS, ["jobs"])
    problem = options.problem or record.get("problem") or options.default_problem
    if problem is None:
        raise InputError('problem: missing; add a "problem" field, or give --problem')
    if options.preemptive:
        from schedproof.formats.inference import with_preemption

        problem = with_preemption(problem)
    jobs = [_job(job, index) for index, job in enumerate(read_array(record["jobs"], "jobs"))]
    stated = set[str]().union(*jobs)
    fields = {name: [job.get(name) for job in jobs] for name in JOB_FIELDS if name in stated}
    fields["id"] = [job.get("id", number) for number, job in enumerate(jobs, 1)]
    listed = record.get("precedences")
    arcs = [] if listed is None else read_array(listed, "precedences")
    given = {"machines": options.machines, "speeds": options.speeds, "due": options.due}
    settings = {name: record.get(name) for name in SETTINGS}
    settings |= {name: option for name, option in given.items() if option is not None}
    return assemble(problem, fields, [_arc(arc, k) for k, arc in enumerate(arcs, 1)], settings)


def _job(value: object, index: int) -> Mapping[str, object]:
    if type(value) is dict and value.keys() <= _JOB_FIELDS.keys():
        return value
    try:
        return read_object(value, "a job", _JOB_FIELDS)
    except InputError as error:
        name = value.get("id", index + 1) if isinstance(value, Mapping) else index + 1
        raise error.at(f"job {describe(name)}") from None


def _arc(value: object, number: int) -> object:
    if type(value) is dict and len(value) == 2:
        pair = value.get("before"), value.get("after")
        if type(pair[0]) is type(pair[1]) is str and all(pair):
            return pair
    try:
        arc = read_object(value, "a precedence", ("before", "after", "delay"), ("before", "after"))
        delay = None if arc.get("delay") is None else exact(arc["delay"])
        return Precedence(job_id(arc["before"]), job_id(arc["after"]), delay)
    except InputError as error:
        raise error.at(f"precedence {number}") from None


def instance_to_json(instance: Instance, explicit: bool = False) -> dict[str, object]:
    """Return JSON data. Fields at their default are left out unless `explicit`."""
    jobs: list[dict[str, object]] = [{"id": name} for name in instance.ids]
    for name, column in job_columns(instance).items():
        default = None if explicit or name == "duration" else JOB_FIELDS[name][1]
        for job, value in zip(jobs, column, strict=True):
            if value is not None and value != default:
                job[name] = _plain(value, job["id"])
    record: dict[str, object] = {"format": FORMAT, "problem": instance.definition.notation}
    for name, value in settings_of(instance).items():
        spelled_out = explicit and instance.capacities is None
        if value is not None and (spelled_out or (name, value) != ("machines", 1)):
            record[name] = _plain(value)
    record["jobs"] = jobs
    if instance.precedences or (explicit and "delay" in instance.definition.fields):
        delays = instance.definition.fields["delay"].maximum != 0
        record["precedences"] = [
            {"before": arc.before, "after": arc.after}
            | ({"delay": _plain(arc.delay)} if delays else {})
            for arc in instance.precedences
        ]
    return record


def _plain(value: object, job: object = None) -> object:
    if isinstance(value, int | Fraction | Infinity):
        return number_to_json(value)
    if isinstance(value, PiecewiseLinear):
        return _plain(value.points)
    if isinstance(value, Operation):
        if value.durations is not None:
            return {"durations": _plain(value.durations)}
        return {"machine": _plain(value.machine), "duration": _plain(value.duration)}
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if value is not None:
        raise InputError(f"job {job!r}, cost: a Python function cannot be saved; use breakpoints")
    return None
