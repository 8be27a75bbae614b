"""Cases for shops and projects: the shapes that their solvers get wrong, and realistic sizes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from typing import TypeAlias

from schedproof.model.instance import Instance
from schedproof.testing.aims import draw_aimed, late_release
from schedproof.testing.auditing.scope import Scope
from schedproof.testing.dice import Dice, one_in, pick
from schedproof.testing.generators import draw_instance
from schedproof.testing.sketches import Sketch, Step, sketch_of

# Edits a sketch, given the longest duration to use.
Bend: TypeAlias = Callable[[Dice, Sketch, int], None]

# Jobs and machines, or jobs and resources. The first shop of 100 operations has few jobs, so that
# it can be certified under any objective.
_SHOP_SIZES = ((6, 6), (4, 25), (10, 10), (20, 5), (10, 5), (8, 8), (5, 20), (15, 5), (25, 4))
_PROJECT_SIZES = ((12, 3), (30, 4), (20, 4), (30, 2), (16, 6), (40, 4))
_MACHINE_SIZES = ((10, 2), (30, 3), (14, 3), (20, 5), (12, 4), (50, 2))
_STRIKES = 2


def small_shop(dice: Dice, scope: Scope, least: int, most: int, value: int) -> Instance:
    """Draw a few jobs, and bend many of the cases into a shape that is rare by chance."""
    fields = scope.problem.fields
    sizes = (2, 3, 3, 4, 4, 5, 6) if "operations" in fields else (3, 4, 4, 5, 6, 7, 8)
    jobs = max(least, min(most, pick(dice, sizes)))
    instance = draw_aimed(dice, scope.problem, scope.shape(least, jobs, value))
    bends = _BENDS.get(scope.notation.environment)
    sketch = sketch_of(instance)
    if bends and one_in(dice, 6 if scope.notation.environment == "p" else 2):
        _drop_deadlines(sketch)
        pick(dice, bends)(dice, sketch, min(value, scope.max_value, 100))
    if one_in(dice, 8):
        late_release(dice, sketch, scope.shape(least, jobs, scope.max_value))
    return sketch.build() or instance


def large_shops(
    dice: Dice, scope: Scope, unsettled: Callable[[], int] | None
) -> Iterator[Instance]:
    """Sweep the sizes of the smaller benchmarks, and leave out those that we fail to settle.

    `unsettled` counts such failures. Where nobody does, only the first size is drawn.
    """
    fields, strikes = scope.problem.fields, Counter[tuple[int, int]]()
    sizes: tuple[tuple[int, int], ...] = _SHOP_SIZES if "operations" in fields else _MACHINE_SIZES
    sizes = _PROJECT_SIZES if "capacities" in fields else sizes
    while unsettled is None:
        yield _large_shop(dice, scope, *sizes[0], gentle=False)
    while left := [size for size in sizes if strikes[size] < _STRIKES]:
        for size in left:
            before = unsettled()
            yield _large_shop(dice, scope, *size, gentle=strikes[size] > 0)
            strikes[size] += unsettled() > before


def _large_shop(dice: Dice, scope: Scope, jobs: int, width: int, gentle: bool) -> Instance:
    """A `gentle` case has short durations and releases far apart, to be easier to certify."""
    environment, objective = scope.notation.environment, scope.notation.objective
    if "operations" in scope.problem.fields and scope.notation.machines:
        jobs, width = -(-jobs * width // scope.notation.machines), scope.notation.machines
    longest = pick(dice, (9, 20, 99)) if "operations" in scope.problem.fields and not gentle else 10
    longest = scope.max_value if scope.max_value > 10**6 and one_in(dice, 4) else longest
    shape = scope.shape(jobs, jobs, min(longest, 99), 9)
    sketch = sketch_of(instance := draw_instance(dice, scope.problem, shape))
    longest, jobs = min(longest, scope.max_value), sketch.count
    _drop_deadlines(sketch)
    if environment == "ps":
        _like_psplib(dice, sketch, width, longest)
    elif environment == "fj":
        _choices(dice, sketch, width, longest, lambda: width, 3)
    elif sketch.routes:
        visits = [list(range(width)) for _ in range(jobs)]
        if environment != "f":
            visits = [_shuffled(dice, route) for route in visits]
        if environment == "j" and one_in(dice, 3):
            visits = [[pick(dice, route) for _ in route] for route in visits]
        _set_routes(dice, sketch, visits, longest)
    elif environment == "p":
        sketch.rest["machines"] = [width]
    spread = gentle or (objective not in ("cmax", "lmax") and jobs > 12) or one_in(dice, 4)
    span = min(scope.max_value, jobs * longest * (1 + bool(sketch.routes) + 4 * gentle) // 2)
    releases = [dice.integer(0, span) if spread else 0 for _ in range(jobs)]
    sketch.jobs["release"] = list(sorted(releases) if environment == "ps" else releases)
    if "due" in sketch.jobs:
        slack = longest * (width if sketch.routes else 2)
        sketch.jobs["due"] = [dice.integer(slack // 3, slack + span // 2) + r for r in releases]
    return sketch.build() or instance


def _drop_deadlines(sketch: Sketch) -> None:
    """They were drawn for other durations. Steering brings new ones."""
    sketch.jobs["deadline"] = [None] * sketch.count


def _shuffled(dice: Dice, items: list[int]) -> list[int]:
    left = list(items)
    return [left.pop(dice.integer(0, len(left) - 1)) for _ in items]


def _set_routes(dice: Dice, sketch: Sketch, visits: list[list[int]], longest: int) -> None:
    sketch.routes[:] = [
        [Step(machine, [dice.integer(1, longest)]) for machine in route] for route in visits
    ]
    if sketch.rest["machines"] != [None]:
        sketch.rest["machines"] = [1 + max(map(max, visits))]


def _choices(
    dice: Dice, sketch: Sketch, machines: int, longest: int, steps: Callable[[], int], most: int
) -> None:
    def row() -> list[object]:
        able = _shuffled(dice, list(range(machines)))[: dice.integer(1, most)]
        return [dice.integer(1, longest) if k in able else None for k in range(machines)]

    sketch.routes[:] = [[Step(None, row()) for _ in range(steps())] for _ in range(sketch.count)]


def _like_psplib(dice: Dice, sketch: Sketch, resources: int, longest: int) -> None:
    """One to three near predecessors, and capacities of two to three times the largest demand."""
    sketch.jobs["duration"] = [dice.integer(1, longest) for _ in range(sketch.count)]
    sketch.rest["capacities"] = [dice.integer(16, 30) for _ in range(resources)]
    sketch.jobs["demands"] = [
        [0 if one_in(dice, 3) else dice.integer(1, 10) for _ in range(resources)]
        for _ in range(sketch.count)
    ]
    sketch.arcs, sketch.rest["delay"] = [], []
    for job in range(3, sketch.count):
        for _ in range(pick(dice, (1, 1, 2, 3))):
            arc = dice.integer(max(0, job - 10), job - 1), job
            sketch.add_arc(arc, dice.integer(1, min(3, longest)) if one_in(dice, 8) else 0)


def _returning(dice: Dice, sketch: Sketch, longest: int) -> None:
    """Routes longer than the number of machines, at times on one machine twice in a row."""
    machines = dice.integer(2, 3)
    lengths = [dice.integer(1, machines + 1) for _ in range(sketch.count)]
    visits = [[dice.integer(0, machines - 1) for _ in range(length)] for length in lengths]
    _set_routes(dice, sketch, visits, longest)


def _classic(dice: Dice, sketch: Sketch, longest: int) -> None:
    """Every job on each machine once and no releases, so that only the machines make it hard."""
    machines = list(range(dice.integer(3, 4)))
    _set_routes(dice, sketch, [_shuffled(dice, machines) for _ in range(sketch.count)], longest)
    sketch.jobs["release"] = [0] * sketch.count


def _worth_waiting(dice: Dice, sketch: Sketch, longest: int) -> None:
    """A machine should wait for a job with much still to do, rather than start a long one."""
    if sketch.count > 1:
        first, second, third = _shuffled(dice, [0, 1, 2])
        long = [dice.integer((longest + 1) // 2, longest) for _ in range(2)]
        sketch.routes[0] = [Step(first, [1]), Step(second, [1]), Step(third, [long[0]])]
        sketch.routes[1] = [Step(second, [long[1]])]
        sketch.jobs["release"][:2] = 0, 0
        sketch.rest["machines"] = [None]


def _worth_overtaking(dice: Dice, sketch: Sketch, longest: int) -> None:
    """Jobs that are long at both ends should be passed by jobs that are long in the middle."""
    machines = dice.integer(4, 5)

    def time(job: int, machine: int) -> int:
        long = (machine in (0, machines - 1)) == (job % 2 == 0) and job < 2
        return (
            dice.integer(longest - longest // 4, longest)
            if long
            else dice.integer(1, 1 + longest // 9)
        )

    sketch.routes[:] = [
        [Step(machine, [time(job, machine)]) for machine in range(machines)]
        for job in range(sketch.count)
    ]
    sketch.jobs["release"], sketch.rest["machines"] = [0] * sketch.count, [None]
    if "due" in sketch.jobs:  # about where the first two end if one overtakes
        due = (machines - 2) * longest + dice.integer(0, longest)
        sketch.jobs["due"] = [due * (1 + (job > 1)) for job in range(sketch.count)]


def _worth_keeping_free(dice: Dice, sketch: Sketch, longest: int) -> None:
    """A long job could start at once, but would hold up a short step of the longest chain.

    That step takes all there is: one activity of a project, or a job on each of two machines.
    """
    project = "demands" in sketch.jobs
    step = [3] if project else [3, 4]
    if sketch.count <= step[-1]:
        return
    long, others = dice.integer((longest + 1) // 2, longest), sketch.count - 3
    sketch.jobs["duration"], sketch.jobs["release"] = (
        [1, long, long, *[1] * others],
        [0] * sketch.count,
    )
    sketch.arcs = [arc for job in step for arc in ((0, job), (job, 1))]
    sketch.rest["delay"] = [0] * len(sketch.arcs)
    if project:
        sketch.jobs["demands"] = [
            [2 if job in step else int(job < 3)] for job in range(sketch.count)
        ]
    sketch.rest["capacities" if project else "machines"] = [2]


def _many_choices(dice: Dice, sketch: Sketch, longest: int) -> None:
    machines = dice.integer(3, 5)
    _choices(dice, sketch, machines, longest, lambda: dice.integer(1, 2), machines)


def _many_machines(dice: Dice, sketch: Sketch, longest: int) -> None:
    machines = range(dice.integer(3, 5))
    sketch.jobs["durations"] = [
        [dice.integer(1, longest) for _ in machines] for _ in range(sketch.count)
    ]


def _many_resources(dice: Dice, sketch: Sketch, longest: int) -> None:
    """Three to six resources, of which one or two are scarce, so that leaving one out shows."""
    capacities = [dice.integer(2, 6) for _ in range(dice.integer(3, 6))]
    scarce = {len(capacities) - 1 - dice.integer(0, len(capacities) - 1) for _ in range(2)}
    limits = [size if k in scarce else size // 3 for k, size in enumerate(capacities)]
    sketch.rest["capacities"] = list(capacities)
    sketch.jobs["demands"] = [[dice.integer(0, top) for top in limits] for _ in range(sketch.count)]
    sketch.jobs["release"] = [0] * sketch.count


_BENDS: dict[str, tuple[Bend, ...]] = {
    "j": (_classic, _returning, _worth_waiting, _worth_overtaking),
    "o": (_classic,),
    "f": (_worth_overtaking,),
    "fj": (_many_choices,),
    "r": (_many_machines,),
    "p": (_worth_keeping_free,),
    "ps": (_many_resources, _many_resources, _worth_keeping_free),
}
