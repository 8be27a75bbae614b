"""A rival with speeds or durations is what the oracles mean, and the readers keep their part."""

from collections import Counter
from contextlib import suppress
from fractions import Fraction
from itertools import product

import pytest

from schedproof import Instance, solve
from schedproof.checker.answers import certified_bound
from schedproof.checker.evidence import RejectionError
from schedproof.checker.parallel import preemptive, unit_jobs
from schedproof.checker.schedules import read_machinery
from schedproof.checker.timelines import Timeline
from schedproof.model.certificate import Certificate
from schedproof.model.numbers import exact
from schedproof.proofs.all_sizes.contracts.basis.cases import solved
from schedproof.proofs.all_sizes.contracts.basis.schedules import delivers_by
from schedproof.proofs.all_sizes.contracts.parallel.cases import machines_of
from schedproof.proofs.all_sizes.contracts.parallel.rivals import (
    is_uniform_rival,
    is_unrelated_rival,
)
from schedproof.proofs.all_sizes.proving import all_theorems
from schedproof.proofs.all_sizes.reading import specification_of
from schedproof.proofs.all_sizes.trials import Trials
from schedproof.testing.dice import SeededDice

UNIT, IDENTICAL = "uniform-unit", "identical-preemptive"
UNIFORM, UNRELATED = "uniform-preemptive", "unrelated-preemptive"
END = [(0, 0), (1, 1)]
# Each has an optimum that changes its pieces only at the first few multiples of a step.
TINY = {
    "a job moves to the fast machine": (UNIFORM, 1, 2, {"duration": [3, 3], "speeds": [1, 2]}),
    "no job runs twice at once": (UNIFORM, 1, 3, {"duration": [6], "speeds": [1, 2]}),
    "a slow machine": (UNIFORM, 1, 3, {"duration": [1, 2], "speeds": ["1/2", 1], "tail": [0, 1]}),
    "a missed deadline": (
        UNIFORM, 1, 3, {"duration": [2, 2], "speeds": [1, 2], "deadline": [1, 1]}),
    "jobs wrap around": (IDENTICAL, Fraction(1, 2), 3, {"duration": [1, 1, 1], "machines": 2}),
    "the jobs swap machines": (UNRELATED, Fraction(2, 3), 2, {"durations": [[1, 2], [1, 2]]}),
    "a barred machine": (UNRELATED, 1, 3, {"durations": [[None, 1], [None, 2]]}),
    "a release": (UNRELATED, 1, 3, {"durations": [[2, 3], [1, 3]], "release": [0, 2]}),
    "unit jobs stay put": (UNIT, Fraction(1, 3), 3, {"cost": [END] * 2, "speeds": [1, "3/2"]}),
    "unit jobs queue": (UNIT, Fraction(1, 3), 3, {"cost": [END] * 2, "speeds": [3, 1]}),
}  # fmt: skip


def is_rival(instance, machinery, plan):
    given = machines_of(instance)
    if instance.problem == UNRELATED:
        return is_unrelated_rival(
            instance.columns, machinery, plan, instance.machines, given["durations"]
        )
    return is_uniform_rival(instance.columns, machinery, plan, instance.machines, given["speeds"])


def timelines(instance, step, steps):
    """Yield every way to give each machine one job or none in each step, with all jobs begun."""
    jobs, cells = range(len(instance)), [*product(range(steps), range(instance.machines))]
    for filling in product([None, *jobs], repeat=len(cells)):
        rows = [
            (job, machine, at * step, (at + 1) * step)
            for job, (at, machine) in zip(filling, cells, strict=True)
            if job is not None
        ]
        if {*jobs} <= {*filling}:
            first = [min(row[2] for row in rows if row[0] == own) for own in jobs]
            last = [max(row[3] for row in rows if row[0] == own) for own in jobs]
            yield Timeline(*zip(*rows, strict=True), first, last)


@pytest.mark.parametrize(("problem", "step", "steps", "columns"), TINY.values(), ids=TINY)
def test_the_best_rival_is_the_oracle_s(problem, step, steps, columns):
    instance = Instance.from_columns(problem, **columns)
    values = [
        max(map(sum, zip(plan.last_end, instance.columns.tail, strict=True)))
        for plan in timelines(instance, step, steps)
        if is_rival(instance, read_machinery(instance, plan), plan)
    ]
    assert min(values, default=None) == solve(instance, method="oracle", check=False).objective


@pytest.mark.parametrize("problem", [UNIT, IDENTICAL, UNIFORM, UNRELATED])
def test_an_accepted_schedule_is_a_rival_on_its_own_machines_alone(problem):
    dice, paced = SeededDice(problem), 0
    for _ in range(15):
        instance, _, plan, value = solved(dice, problem)
        machinery = read_machinery(instance, plan)
        assert is_rival(instance, machinery, plan)
        assert delivers_by(instance.columns, plan, value)
        beyond = plan._replace(machine=[on + instance.machines for on in plan.machine])
        assert not is_rival(instance, machinery, beyond)
        if max(plan.end) > min(plan.start) and not any(instance.columns.release):
            # The same work in half the time, at paces that these machines do not have.
            halved = ([Fraction(time, 2) for time in times] for times in plan[2:])
            paces = [2 * pace for pace in machinery.pace or [1] * len(plan.job)]
            hasty = Timeline(plan.job, plan.machine, *halved)
            assert not is_rival(instance, machinery._replace(pace=paces), hasty)
            paced += 1
    assert paced


@pytest.mark.parametrize(
    ("problem", "kind", "module", "core"),
    [
        (UNIT, "slots", unit_jobs, "outnumber_slots"),
        (IDENTICAL, "cut", preemptive, "weigh_cut"),
        (UNIFORM, "cut", preemptive, "weigh_cut"),
        (UNRELATED, "duals", preemptive, "weigh_duals"),
        (IDENTICAL, "lone-job", preemptive, "finish_alone"),
        (UNIFORM, "lone-job", preemptive, "finish_alone"),
        (UNRELATED, "lone-job", preemptive, "finish_alone"),
    ],
)
def test_what_the_reader_passes_meets_the_theorem(monkeypatch, problem, kind, module, core):
    """The certificates are those of answers, half of them with too large a claim."""
    shipped, calls, trials, dice = getattr(module, core), [], Trials(), SeededDice(kind)
    specification = specification_of(all_theorems()[f"{kind}-kind"])
    assert specification.theorem.code is shipped
    monkeypatch.setattr(module, core, lambda *given: calls.append(given) or shipped(*given))
    outcomes = Counter()
    for _ in range(40):
        found = solved(dice, problem)
        instance, fields = found.instance, {**found.answer.certificate}
        if fields["kind"] != kind:
            continue
        for claim in {"end", "bound"} & {*fields}:
            fields[claim] = exact(fields[claim]) + Fraction(dice.integer(0, 1), 3)
        calls.clear()
        with suppress(RejectionError):
            certified_bound(instance, Certificate(fields))
            outcomes["accepted"] += 1
        for given in calls:
            ghosts = (
                found.arguments()
                | machines_of(instance)
                | {
                    "jobs": [instance.ids.index(name) for name in fields.get("jobs", ())],
                    "bounded": True,
                    "bound": fields.get("bound", 0) * instance.columns.scale,
                }
            )
            case = dict(zip(specification.side.parameters, given, strict=True))
            trials.run(specification, case | {name: ghosts[name] for name in specification.ghosts})
            outcomes["judged"] += 1
    assert trials.returns[specification.theorem] == outcomes["judged"]
    assert 0 < outcomes["accepted"] <= outcomes["judged"] - (kind != "lone-job")


@pytest.mark.parametrize("name", ["slots-kind", "cut-kind", "duals-kind"])
def test_a_theorem_is_run_on_accepted_and_on_rejected_certificates(name):
    theorem, dice = all_theorems()[name], SeededDice(name)
    parameters = specification_of(theorem).side.parameters
    cases = (theorem.cases(dice) for _ in range(12))
    results = (theorem.code(*map(case.get, parameters)) for case in cases)
    verdicts = {each[0] if name == "slots-kind" else each.falls_short for each in results}
    assert verdicts == {False, True}
