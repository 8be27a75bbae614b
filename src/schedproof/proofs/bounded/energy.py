"""The kernel `window_work` equals a formula, which can then stand in for it without forks."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property, reduce
from itertools import product
from operator import is_, mul

from schedproof.fast.resources.energy import Orders, Tasks
from schedproof.proofs.bounded.formulas import all_of, both, implies
from schedproof.proofs.bounded.inputs import any_times, draw
from schedproof.proofs.bounded.paths import Path
from schedproof.proofs.bounded.program import Program
from schedproof.proofs.bounded.terms import larger

_MODULE = "fast.resources.energy"


class _Unsorted:
    """The result of `argsort`, which costs no fork until it is read."""

    def __init__(self, argsort: Callable[[list[int]], list[int]], keys: list[int]) -> None:
        self._argsort, self._keys = argsort, list(keys)

    @cached_property
    def _order(self) -> list[int]:
        return self._argsort(self._keys)

    def __getitem__(self, place: int) -> int:
        return self._order[place]


def work_at(tasks: Tasks, opening: int, level: int) -> int:
    """W(a, b), as `fast.resources.energy` defines it."""
    return sum(
        demand * larger(0, work - larger(0, opening - head) - larger(0, level - tail))
        for head, tail, work, demand in zip(*tasks, strict=True)
    )


def _extents(tasks: Tasks, level: int, most: int) -> list[int]:
    """Nothing in the kernel overflows unless one of these does."""
    head, tail, duration, _ = tasks
    values = sum(duration), level, *head, *tail
    return [8 * most * len(head) * sign * value for value in values for sign in (1, -1)]


def equals_its_formula(most: int, path: Path, program: Program, jobs: int) -> None:
    """On up to so many jobs of positive duration, with demands from 0 to `most`."""
    count = path.choose("jobs", range(1, jobs + 1))
    data = draw(
        path,
        program,
        "cumulative",
        count,
        fixed=any_times(path, count, "tail") | {"demand": [1] * count},
    )
    path.assume(domain := both(data.domain, all_of(length > 0 for length in data["duration"])))
    moved = path.integer("moved")
    path.exhibit("all releases moved by", lambda: moved)
    head = [release + moved for release in data["release"]]
    tail, duration = list(data["tail"]), list(data["duration"])
    module, level = program[_MODULE], path.integer("level")
    path.exhibit("level", lambda: level)
    extent = path.once(
        "extent", lambda: reduce(larger, _extents(Tasks(head, tail, duration, []), level, most))
    )
    engine = program.engine(0, extent)
    orders = module.sweep_orders(Tasks(head, tail, duration, []))
    for demand in product(range(most + 1), repeat=count):
        tasks, work = Tasks(head, tail, duration, list(demand)), program.any_results(count)
        engine(module.window_work)(tasks, orders, level, work)
        right = (
            work[k] == work_at(tasks, head[job], level) for k, job in enumerate(orders.by_head)
        )
        path.require("`window_work` equals its formula", all_of(right))
    program.require_int64(path, domain)


@contextmanager
def by_formula(
    path: Path, program: Program, module: str, most: int, exact: bool = True
) -> Iterator[Callable[[Tasks, object], bool]]:
    """Put the formula in the kernel's place in one module, and sort only the orders that are read.

    Unless `exact`, any value in the formula's range stands in, which is quicker where it will do.
    Yields a test of whether some orders are those of some tasks.
    """
    if not program.is_cut():
        yield lambda tasks, orders: True
        return
    sweep_orders, argsort = program[_MODULE].sweep_orders, program[_MODULE].argsort
    made: list[tuple[list[int], object]] = []

    def times(tasks: Tasks) -> list[int]:
        return [*tasks.head, *tasks.tail, *tasks.duration]

    def remembered(tasks: Tasks) -> object:
        made.append((times(tasks), sweep_orders(tasks)))
        return made[-1][1]

    def are_sorted(tasks: Tasks, orders: object) -> bool:
        return any(own is orders and all(map(is_, keys, times(tasks))) for keys, own in made)

    def formula(tasks: Tasks, orders: Orders, level: int, work: list[int]) -> None:
        head, _, duration, demand = tasks
        plain = len(work) == len(head) and all(0 <= amount <= most for amount in demand)
        valid = all_of(length > 0 for length in duration)
        path.require(
            "`window_work` is called within its contract",
            both(plain, valid, are_sorted(tasks, orders)),
        )
        for extent in _extents(tasks, level, most):
            program.see(extent)
        work[:] = [work_at(tasks, head[job], level) for job in orders.by_head]
        if not exact:
            whole = sum(map(mul, duration, demand))

            def in_range() -> bool:
                return all_of(both(value >= 0, value <= whole) for value in work)

            path.require("the formula is within the work", path.always(implies(valid, in_range())))
            work[:] = program.any_results(len(work))
            path.assume(in_range())

    with (
        program.replacing(_MODULE, "argsort", lambda keys: _Unsorted(argsort, keys)),
        program.replacing(module, "sweep_orders", remembered),
        program.replacing(module, "window_work", formula),
    ):
        yield are_sorted
