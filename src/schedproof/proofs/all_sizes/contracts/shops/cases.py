"""Small shops with schedules, as the arguments that theorems are run on."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from schedproof.checker.nogoods.facts import SUM, TARDINESS, Facts, facts_of
from schedproof.checker.nogoods.ranges import horizon_of
from schedproof.fast.shops.search import solve_operations
from schedproof.model.certificate import Certificate
from schedproof.model.clock import Clock
from schedproof.model.columns import Column
from schedproof.model.errors import SchedproofError
from schedproof.model.numbers import Number
from schedproof.model.operations import Operations, operations_of
from schedproof.model.problems.definition import Problem
from schedproof.model.problems.shops import PAIRS
from schedproof.proofs.all_sizes.contracts.shops.plans import Plan, is_feasible_plan, weighted_cost
from schedproof.testing.dice import Dice, pick
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance

_SMALL = Shape(min_jobs=2, max_jobs=3, max_value=3, max_time=4)
_MOST_OPERATIONS, _MOST_DRAWS = 5, 1000


class SolvedShop(NamedTuple):
    operations: Operations
    facts: Facts
    optimum: Plan
    certificate: Certificate


def plan_of(facts: Facts, mode: Column, start: Sequence[Number]) -> Plan:
    """Complete modes and starts to a plan. The jobs take their places by their first starts."""
    end = [time + own[m] for time, own, m in zip(start, facts.durations, mode, strict=True)]
    jobs = range(len(facts.release))
    finish = [max(time for time, j in zip(end, facts.job, strict=True) if j == job) for job in jobs]
    order = sorted(jobs, key=lambda job: start[list(facts.job).index(job)])
    plan = Plan(mode, start, end, finish, [order.index(job) for job in jobs], 0)
    if facts.objective >= SUM:
        return plan._replace(value=weighted_cost(facts, plan, len(jobs)))
    values = [finish[j] + facts.tail[j] for j in jobs if facts.counted[j]]
    return plan._replace(value=max(values + [0] * (facts.objective == TARDINESS), default=0))


def solved_shop(dice: Dice, problems: Sequence[Problem] = PAIRS) -> SolvedShop:
    """Draw any environment and objective, until an instance is small and has a schedule."""
    problem = pick(dice, problems)
    for _ in range(_MOST_DRAWS):
        operations = operations_of(draw_instance(dice, problem, _SMALL))
        if len(operations.names) > _MOST_OPERATIONS:
            continue
        starts, machines, _, _, proof = solve_operations(operations, Clock())
        if starts is not None and machines is not None:
            facts = facts_of(operations)
            rows = zip(operations.modes, machines, strict=True)
            mode = [list(dict(modes)).index(machine) for modes, machine in rows]
            return SolvedShop(operations, facts, plan_of(facts, mode, starts), Certificate(proof))
    raise SchedproofError(f"no instance of {problem.name} has a schedule")


def put_off(dice: Dice, shop: SolvedShop) -> Plan:
    """Delay the optimum from some time on, if at all, by a fraction or by more than its length."""
    facts, plan = shop.facts, shop.optimum
    delays: tuple[Number, ...] = 0, Fraction(2, 3), horizon_of(facts) + Fraction(1, 2)
    since, delay = pick(dice, plan.start), pick(dice, delays)
    later = plan_of(facts, plan.mode, [time + delay * (time >= since) for time in plan.start])
    return later if is_feasible_plan(facts, later) else plan


def rivals(dice: Dice) -> dict[str, object]:
    shop = solved_shop(dice)
    return {"facts": shop.facts, "rival": put_off(dice, shop), "horizon": horizon_of(shop.facts)}
