"""The layouts in which a program gets its case, and what a notation leaves of a shop."""

from itertools import islice

import pytest

from schedproof import InputError, Instance, Job, read, write
from schedproof.model.instance import altered
from schedproof.testing import audit
from schedproof.testing.auditing.cases import large_cases, small_case
from schedproof.testing.auditing.posing.layouts import LAYOUTS
from schedproof.testing.auditing.scope import Scope
from schedproof.testing.dice import SeededDice

SHOP = Instance(
    "job-shop", [Job(1, operations=[(1, 3), (0, 2)]), Job(2, operations=[(0, 4), (1, 5)])]
)
PROJECT = Instance(
    "project", [Job(1, 3, demands=[2, 0]), Job(2, 1, demands=[4, 1])], [(1, 2)], capacities=[4, 3]
)
FLEXIBLE = Instance(
    "flexible-job-shop", [Job(1, operations=[{"durations": [3, None]}, {"durations": [1, 2]}])]
)


def cases(scope, count=30):
    dice = SeededDice(0)
    drawn = [small_case(dice, scope) for _ in range(count)]
    drawn += islice(large_cases(scope, 0, lambda: 300, lambda: 0), 2)
    fitted = list(filter(None, map(scope.fitted, drawn)))
    assert len(fitted) > count // 2
    return fitted


def routes(instance):
    return [[step.machine for step in job.operations] for job in instance.jobs]


@pytest.mark.parametrize(
    ("layout", "instance", "text"),
    [
        ("job-shop", SHOP, "2 2\n1 3 0 2\n0 4 1 5\n"),
        ("taillard", SHOP, "bound\n2 2 0 0 0 0\nTimes\n3 2\n4 5\nMachines\n2 1\n1 2\n"),
        ("open-shop", SHOP, "2 2\n3 2\n4 5\n"),
        ("flow-shop", SHOP, "2 2\n3 4\n2 5\n"),
        ("fjsplib", FLEXIBLE, "1 2 1.5\n2 1 1 3 2 1 1 2 2\n"),
        ("patterson", PROJECT, "4 2\n4 3\n0 0 0 1 2\n3 2 0 1 3\n1 4 1 1 4\n0 0 0 0\n"),
    ],
)
def test_the_text_of_a_layout(layout, instance, text):
    assert LAYOUTS[layout].written(instance).endswith(text)


def test_psplib_has_the_lines_of_a_public_file(data):
    original = data / "psplib-j30" / "j3010_1.sm"
    padded = read(original)
    inner = [arc for arc in padded.precedences if arc.before != "1" and arc.after != "32"]
    project = Instance("project", padded.jobs[1:-1], inner, capacities=padded.capacities)
    theirs, ours = original.read_text(), LAYOUTS["psplib"].written(project)
    lines = zip(theirs.splitlines(), ours.splitlines(), strict=True)
    differing = [k for k, (one, other) in enumerate(lines, 1) if one.rstrip() != other.rstrip()]
    assert differing == [2, 3, 15]  # the base file, the seed and the cost of tardiness


@pytest.mark.parametrize(
    ("layout", "problem"),
    [
        *[(layout, "job-shop") for layout in LAYOUTS if layout.startswith("job-shop")],
        *[(layout, "job-shop") for layout in ("taillard", "scheduleopt", "minizinc")],
        *[(layout, "project") for layout in ("psplib", "patterson", "minizinc")],
        ("job-shop", "permutation-flow-shop"),
        ("open-shop", "open-shop"),
        ("fjsplib", "flexible-job-shop"),
        ("weighted-tardiness", "one-machine-weighted-tardiness"),
    ],
)
def test_our_readers_read_back_what_a_layout_says(layout, problem, save):
    scope = Scope(problem, layout=layout, zero_durations=True, min_jobs=4)
    for instance in cases(scope, 12):
        assert scope.fitted(instance) == instance
        found = read(save(f"case.{scope.suffix}", scope.written(instance)), problem=problem)
        if scope.dummies:
            ends = found.ids[0], found.ids[-1]
            arcs = [
                (int(a.before) - 1, int(a.after) - 1)
                for a in found.precedences
                if a.before not in ends and a.after not in ends
            ]
            inner = Instance(problem, found.jobs[1:-1], capacities=found.capacities)
            found = altered(inner, id=None, precedences=arcs)
        assert altered(found, id=instance.ids, precedences=found.precedences) == instance


def test_each_job_shop_layout_gets_the_routes_that_it_can_hold():
    def shapes(layout):
        posed = cases(Scope("job-shop", layout=layout))
        assert not any(job.release or job.tail or job.deadline for c in posed for job in c.jobs)
        rows = [(route, case.machines) for case in posed for route in routes(case)]
        ragged = any(len(route) != machines for route, machines in rows)
        return ragged, any(len(set(route)) < len(route) for route, _ in rows)

    assert shapes("job-shop-ragged") == (True, True)
    assert shapes("job-shop") == shapes("minizinc") == (False, True)
    assert shapes("job-shop-classic") == shapes("taillard") == (False, False)


def test_project_files_number_the_activities_along_the_arcs():
    arcs = [arc for case in cases(Scope("project", layout="psplib")) for arc in case.precedences]
    assert len(arcs) > 30
    assert all(int(arc.before) < int(arc.after) and not arc.delay for arc in arcs)


@pytest.mark.parametrize(
    ("notation", "holds"),
    [
        ("F||Cmax", lambda case: routes(case) == [list(range(case.machines))] * len(case)),
        ("F2||Cmax", lambda case: routes(case) == [[0, 1]] * len(case)),
        ("F3|prmu|sum Cj", lambda case: case.machines == 3 and set(case.columns.weight) == {1}),
        ("J2|pj=1|Cmax", lambda case: {s.duration for j in case.jobs for s in j.operations} == {1}),
        ("O2||Cmax", lambda case: all(len(own) == len(set(own)) <= 2 for own in routes(case))),
        ("FJ2||Cmax", lambda case: case.machines == 2),
        ("R3||Lmax", lambda case: case.machines == 3 and max(case.columns.tail) <= 0),
        ("PS2||Cmax", lambda case: len(case.capacities) == 2 and not case.precedences),
        ("1||sum Tj", lambda case: not any(case.columns.release) and not case.precedences),
    ],
)
def test_a_notation_gets_only_what_it_says(notation, holds, save):
    scope = Scope(notation)
    for instance in cases(scope):
        assert holds(instance)
        assert (
            scope.fitted(instance) == instance == read(save("case.json", scope.written(instance)))
        )


@pytest.mark.parametrize(
    ("problem", "layout"),
    [
        ("J|rj|Cmax", "job-shop"),
        ("J||Lmax", "taillard"),
        ("J||sum wjCj", "job-shop"),
        ("project", "fjsplib"),
    ],
)
def test_a_layout_that_cannot_hold_what_is_asked_is_refused(problem, layout):
    with pytest.raises(InputError, match=f"the {layout} layout cannot hold .* use json"):
        Scope(problem, layout=layout)


def test_a_corpus_case_is_never_cut_down_to_a_layout(tmp_path):
    options = {"corpus": tmp_path / "case.json", "file": "in", "io": "job-shop", "save": None}
    write(options["corpus"], SHOP)
    assert audit(lambda _: 9, "job-shop", **options).examples == 1
    write(options["corpus"], altered(SHOP, release=[0, 1]))
    with pytest.raises(InputError, match="does not fit the layout job-shop"):
        audit(lambda _: 9, "job-shop", **options)
