"""The certificates of bounds on resources and shops."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, cast

from schedproof.model.bounds import ADJUSTABLE
from schedproof.model.numbers import Number
from schedproof.model.problems.registry import all_problems, find_problem
from schedproof.proofs.bounded.definition import is_below, keeps_its_limits
from schedproof.proofs.bounded.formulas import both, implies
from schedproof.proofs.bounded.inputs import Data, acyclic_graphs, any_times, draw
from schedproof.proofs.bounded.judging import (
    accepted,
    any_half,
    any_of_problem,
    certificate_of,
    require_unbeatable,
    soundness,
    unless_rejected,
)
from schedproof.proofs.bounded.paths import Path
from schedproof.proofs.bounded.program import Program
from schedproof.proofs.bounded.rivals import (
    any_rival,
    fit_in_sets,
    require_shifting,
    subsets,
    unbroken,
)
from schedproof.proofs.bounded.subjects.resources import DEMANDS, on_resource

_MODULE = "checker.bounds"


class _Parts(NamedTuple):
    """Stands in for `assemble`, which would validate them."""

    problem: str
    columns: dict[str, Sequence[int]]
    arcs: object = ()
    settings: dict[str, object] | None = None


def _any_bound_of_work(path: Path, data: Data, resource: int = 0) -> dict[str, object]:
    halves = {name: any_half(path, name) for name in ("head", "tail")}
    certificates: list[dict[str, object]] = [
        {"kind": "energy", "resource": resource, "machines": count, **halves} for count in (0, 1)
    ]
    for name in data.instance.ids:
        certificates.append({"kind": "single-job", "job": name})
        certificates.append({"kind": "excess-demand", "job": name, "resource": resource})
    return path.choose("certificate", certificates)


def _energy(path: Path, program: Program, jobs: int) -> None:
    data = on_resource(path, program, jobs, [(2, (1, 2, 3))])
    bound = accepted(path, program, data, **_any_bound_of_work(path, data))
    require_unbeatable(path, program, data, bound, whole=True)


def _elsewhere(path: Path, program: Program, jobs: int) -> None:
    """Those three on each other problem that `bound` could offer them for, in real times."""
    problem = path.choose("problem", (own for own in all_problems() if own.name not in ADJUSTABLE))
    data = any_of_problem(path, program, problem, jobs)
    certificate = certificate_of(path, program, **_any_bound_of_work(path, data))
    judge = program[_MODULE].lower_bound
    bound = unless_rejected(path, program, lambda: judge(data.instance, certificate).bound)
    if bound is not None:
        path.require("only a makespan is bounded by work", problem.parsed.objective == "cmax")
        require_unbeatable(path, program, data, bound)


def _whole_times_suffice(path: Path, program: Program, jobs: int) -> None:
    require_shifting(path, on_resource(path, program, jobs, DEMANDS[:1]))


def _project(path: Path, program: Program, jobs: int) -> tuple[Data, object]:
    """A project on any graph. Its first resource is unused, and some jobs hold the second."""
    graph = path.choose("arcs", acyclic_graphs(jobs))
    held = path.choose("held", subsets(range(jobs)))
    capacity, demand = path.choose("capacity and demand", ((1, 1), (2, 1), (3, 2)))
    demands, zeros = [demand * (job in held) for job in range(jobs)], [0] * jobs
    fixed = {"demand": demands, "release": zeros, "tail": zeros, "delay": [0] * len(graph)}
    data = draw(
        path, program, "cumulative", jobs, fixed=fixed, graph=graph, settings={"machines": capacity}
    )
    model, instance = program["model.shop"], data.instance
    resources = model.Resource(1, (), ()), model.Resource(capacity, held, (demand,) * len(held))
    return data, model.Shop("project", instance.ids, instance.columns, resources)


def _project_bound(path: Path, program: Program, jobs: int) -> None:
    (data, shop), judge = _project(path, program, jobs), program[_MODULE].lower_bound
    certificate = certificate_of(path, program, **_any_bound_of_work(path, data, 1))
    bound = unless_rejected(path, program, lambda: judge(shop, certificate).bound)
    require_unbeatable(path, program, data, bound)


def _no_shift(path: Path, program: Program, jobs: int) -> None:
    """`checker-resource-proof` has one resource. Of its steps, a shift alone would fail on more."""
    data, shop = _project(path, program, jobs)
    replay = program["checker.resources.resource_proof"].Replay(shop, None)
    steps = [replay.read(("shift", "from", tuple(data.instance.ids)), "")]
    allowed = program["checker.resources.replay"].follows(replay.project, steps, replay.branch, 0)
    path.require("no shift is allowed on two resources", not allowed)


def _one_machine(path: Path, program: Program, jobs: int) -> None:
    _relaxes(path, program, *_project(path, program, jobs), {"kind": "one-machine", "resource": 1})


def _with_preemption(path: Path, program: Program, jobs: int) -> None:
    """It is false of a resource, whose jobs may demand nothing, and must be rejected there."""
    problem, machines, demand = path.choose(
        "problem", (("parallel-rpq", 2, 1), ("cumulative", 1, 0))
    )
    settings, fixed = (
        {"machines": machines},
        any_times(path, jobs, "tail") | {"demand": [demand] * jobs},
    )
    data = draw(path, program, problem, jobs, fixed=fixed, settings=settings)
    _relaxes(path, program, data, data.instance, {"kind": "with-preemption"})


def _relaxes(
    path: Path, program: Program, data: Data, subject: object, fields: dict[str, object]
) -> None:
    """The inner certificate is judged on an instance that every schedule is a schedule of."""
    inner, seen = path.rational("inner bound"), list[_Parts]()

    def judged(instance: _Parts, certificate: object) -> tuple[Number, str]:
        seen.append(instance)
        return inner, ""

    certificate = certificate_of(path, program, **fields, certificate={"kind": "any"})
    with (
        program.replacing(_MODULE, "certified_bound", judged),
        program.replacing("model.shop", "assemble", _Parts),
        program.replacing("model.instance", "assemble", _Parts),
    ):
        judge = program[_MODULE].lower_bound
        bound = unless_rejected(path, program, lambda: judge(subject, certificate).bound)
    if bound is None:
        return
    problem, columns, arcs, settings = seen[0]
    path.reach(problem)
    jobs = [data.instance.ids.index(cast("str", name)) for name in columns["id"]]
    relaxed = replace(
        data,
        problem=find_problem(problem),
        numbers={"deadline": [0] * len(jobs), **columns},
        counted=[True] * len(jobs),
        due=[False] * len(jobs),
        arcs=(),
        settings={"machines": 1, "speeds": None, **(settings or {})},
    )
    possible, times = any_rival(path, data)
    own = [times[job] for job in jobs]
    fits = both(
        keeps_its_limits(relaxed, own),
        fit_in_sets(relaxed, own) if relaxed.problem.preemptive else unbroken(relaxed, own),
    )
    beaten = both(possible, is_below(data, times, inner))
    path.require(
        "a schedule is one of the relaxation",
        implies(beaten, both(fits, is_below(relaxed, own, inner))),
    )
    path.require("the bound is the relaxation's", both(bound == inner, not arcs))


SUBJECTS = (
    soundness(
        "energy",
        "energy, single job or excess demand, on a capacity of 2",
        _energy,
        _whole_times_suffice,
    ),
    soundness(
        "relaxations",
        "bound of work on a project or another problem, or bound of a relaxation",
        _with_preemption,
        _no_shift,
        _one_machine,
        _project_bound,
        _elsewhere,
        reaches={"rpq": 1, "identical-preemptive": 1},
    ),
)
