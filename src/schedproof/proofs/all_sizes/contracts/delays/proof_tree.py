"""No schedule on one machine with delays beats a `proof-tree` that replays to its end."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from math import ceil

from schedproof.checker.delays.replay import (
    EMPTY,
    FOLLOWS,
    PRECEDES,
    Search,
    first_search,
    replay_delays,
)
from schedproof.checker.evidence import BreachError
from schedproof.checker.one_machine.proof_tree import steps_of
from schedproof.checker.one_machine.replay import AFTER, NO_JOB, OVERLOAD, Step, Steps, Target
from schedproof.checker.timelines import Machinery, Timeline
from schedproof.model.columns import Columns
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.cases import integers, nudge, solved
from schedproof.proofs.all_sizes.contracts.basis.schedules import (
    delivers_by,
    is_instance,
    keeps_windows,
)
from schedproof.proofs.all_sizes.contracts.basis.unbroken import spans_are_apart
from schedproof.proofs.all_sizes.contracts.checker.replay import beats
from schedproof.proofs.all_sizes.contracts.checker.steps import is_left_rival
from schedproof.proofs.all_sizes.contracts.delays.branches import (
    is_any_step,
    is_covered,
    is_fork,
    is_leaf,
)
from schedproof.proofs.all_sizes.contracts.delays.joined_layers import is_lone_rival
from schedproof.proofs.all_sizes.contracts.delays.lag_steps import CURRENT, NOWHERE
from schedproof.proofs.all_sizes.contracts.delays.left_shift import (
    has_delay_horizon,
    is_timetable,
    shifted_with_delays,
)
from schedproof.proofs.all_sizes.contracts.delays.unit_jobs import (
    are_unit_jobs,
    preemption_gains_nothing,
)
from schedproof.proofs.all_sizes.language import (
    Table,
    ahead_of,
    contract,
    declared,
    definition,
    ensures,
    invariant,
    lemma,
    loop,
    raises,
    requires,
    reveals,
    summation,
)
from schedproof.testing.dice import Dice, one_in, pick


def _proofs(dice: Dice) -> dict[str, object]:
    """Draw steps that follow from one another, for a target at or above the optimum."""
    found = solved(dice, "delays", "delays", "preemptive-unit-job-delays")
    columns = found.instance.columns
    target = Target(not one_in(dice, 8), ceil(found.value) + pick(dice, (0, 0, 1, 2)))
    windows = first_search(columns, target).windows
    rows, others = list[Step](), list[int]()
    for _ in range(16):
        rule, (job, other) = (
            dice.integer(OVERLOAD, EMPTY),
            integers(dice, 2, 0, len(columns.duration) - 1),
        )
        start, end = pick(dice, windows.opens), pick(dice, windows.closes) + nudge(dice)
        if rule in (FOLLOWS, PRECEDES):
            start, end = start if rule == FOLLOWS else end, dice.integer(0, 2)
        step = Step(
            rule, NO_JOB if rule == OVERLOAD else job, start, end, start if rule == AFTER else end
        )
        if is_any_step(columns.duration, rule, step.job, other):
            with suppress(BreachError):
                if replay_delays(columns, target, steps_of([*rows, step]), [*others, other])[
                    0
                ] > len(rows):
                    rows, others = [*rows, step], [*others, other]
    return found.arguments() | {"target": target, "steps": steps_of(rows), "others": others}


@definition
def may_meet_tree(columns: Columns, machinery: Machinery) -> bool:
    return not machinery.preemptive or are_unit_jobs(columns)


@lemma()
def rival_with_delays(columns: Columns, machinery: Machinery, rival: Timeline) -> list[int]:
    """A rival gives whole starts without preemption that end no job later, nor past the horizon."""
    result = declared(list[int])
    reveals(is_lone_rival)
    requires(
        is_lone_rival(columns, machinery, rival),
        may_meet_tree(columns, machinery),
        has_delay_horizon(columns),
    )
    ensures(is_instance(columns), is_timetable(columns, result), keeps_windows(columns, rival))
    ensures(
        all(
            result[j] + columns.duration[j] <= min(rival.last_end[j], columns.horizon)
            for j in range(len(result))
        )
    )
    if machinery.preemptive:
        return shifted_with_delays(columns, preemption_gains_nothing(columns, machinery, rival))
    spans_are_apart(columns, machinery, rival)
    return shifted_with_delays(columns, rival.first_start)


@summation
def open_branches(steps: Steps, count: int) -> int:
    """The forks less the leaves."""
    return sum(is_fork(steps.rule[i]) - is_leaf(steps.rule[i]) for i in range(count))


@contract(replay_delays, kinds=("proof-tree",), cases=_proofs)
def delay_tree_kind(
    columns: Columns,
    target: Target,
    steps: Steps,
    others: Sequence[int],
    *,
    machinery: Machinery,
    rival: Timeline,
    value: Number,
) -> None:
    """If no branch is left, no schedule on one machine with these delays beats the target.

    The rival may be preemptive if the jobs are of one unit.
    """
    result = declared(tuple[int, int])
    search = declared(Search)
    index = declared(int)
    requires(is_lone_rival(columns, machinery, rival), may_meet_tree(columns, machinery))
    requires(has_delay_horizon(columns), delivers_by(columns, rival, value))
    requires(
        len(others) == len(steps.rule) == len(steps.job),
        len(others) == len(steps.start) == len(steps.end) == len(steps.pivot),
    )
    requires(
        all(
            is_any_step(columns.duration, steps.rule[i], steps.job[i], others[i])
            for i in range(len(others))
        )
    )
    raises(True)
    ensures(result[1] != 0 or not beats(target, value))
    ensures(0 <= result[0] <= len(others), result[1] == 1 + open_branches(steps, result[0]))
    ensures(result[1] == 0 or result[0] == len(others))
    with ahead_of("search ="):
        begin, alive = (
            rival_with_delays(columns, machinery, rival),
            CURRENT if beats(target, value) else NOWHERE,
        )
        keeper: Table = defaultdict(int)
        home: Table = defaultdict(int)
        home[0] = alive
    with ahead_of("for index"):
        assert is_left_rival(search.windows, begin)
    with loop("for index"):
        invariant(
            is_covered(search, begin, keeper, home[0]), (home[0] >= CURRENT) == beats(target, value)
        )
        invariant(len(search.arcs) == open_branches(steps, index))
