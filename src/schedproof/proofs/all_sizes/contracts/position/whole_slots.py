"""A job or a machine takes each slot at most once."""

from collections.abc import Sequence
from math import floor

from schedproof.checker.timelines import Timeline
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.basis.schedules import length, take_turns
from schedproof.proofs.all_sizes.contracts.position.costs import keeps_to_slots
from schedproof.proofs.all_sizes.contracts.position.totals import owned, sum_between, sum_of, whole
from schedproof.proofs.all_sizes.language import (
    definition,
    ensures,
    invariant,
    lemma,
    requires,
    trigger,
)


@definition
def over_piece(values: Sequence[Number], plan: Timeline, k: int) -> Number:
    """The sum of the values of a piece's slots."""
    return (
        sum_of(values, floor(plan.end[k])) - sum_of(values, floor(plan.start[k]))
        if length(plan, k) > 0
        else 0
    )


@definition
def lies_in_slots(plan: Timeline, slots: int) -> bool:
    return keeps_to_slots(plan) and all(
        plan.start[k] >= 0 and plan.end[k] <= slots
        for k in range(len(plan.job))
        if length(plan, k) > 0
    )


@lemma()
def each_slot_once(
    plan: Timeline, owner: Sequence[int], who: int, values: Sequence[Number], got: Sequence[Number]
) -> None:
    """A job or a machine takes the value of each slot at most once."""
    requires(take_turns(plan, owner, len(plan.job)), lies_in_slots(plan, len(values)))
    requires(all(values[t] >= 0 for t in range(len(values))))
    requires(
        all(
            got[k] <= over_piece(values, plan, k)
            for k in range(len(plan.job))
            if trigger(got[k])
            if owner[k] == who
        )
    )
    ensures(owned(got, owner, who, len(plan.job)) <= whole(values))
    latest, reached = -1, 0
    for piece in range(len(plan.job)):
        invariant(0 <= reached <= len(values))
        invariant(owned(got, owner, who, piece) <= sum_of(values, reached))
        invariant(
            reached == 0
            or (
                0 <= latest < piece
                and owner[latest] == who
                and plan.start[latest] < plan.end[latest] == reached
            )
        )
        if owner[piece] == who and length(plan, piece) > 0:
            sum_between(values, reached, floor(plan.start[piece]))
            latest, reached = piece, floor(plan.end[piece])
    sum_between(values, reached, len(values))
