"""The loop that checks a resource of a shop or project accepts no overload."""

from schedproof.checker.shops.feasibility import (
    overload,
)
from schedproof.model.columns import Column
from schedproof.proofs.all_sizes.contracts.basis.cases import integers
from schedproof.proofs.all_sizes.contracts.basis.sums import (
    are_below,
    none_chosen,
    take_out,
    total_after_choice,
    total_of,
)
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    contract,
    declared,
    decreases,
    definition,
    ensures,
    invariant,
    loop,
    marked,
    requires,
    summation,
)
from schedproof.testing.dice import Dice


def _users(dice: Dice) -> dict[str, object]:
    opens, taken = sorted(integers(dice, 4, 0, 5)), integers(dice, 4, 0, 3)
    ends = [time + dice.integer(1, 3) for time in opens]
    user = sorted(range(4), key=ends.__getitem__)
    closes, returned = ([column[k] for k in user] for column in (ends, taken))
    return {
        "opens": opens,
        "taken": taken,
        "closes": closes,
        "returned": returned,
        "capacity": dice.integer(2, 6),
        "ends": ends,
        "user": user,
    }


@summation
def held_at(opens: Column, ends: Column, taken: Column, time: int, count: int) -> int:
    return sum(taken[i] for i in range(count) if opens[i] <= time < ends[i])


@contract(overload, cases=_users)
def overload_check(
    opens: Column,
    taken: Column,
    closes: Column,
    returned: Column,
    capacity: int,
    *,
    ends: Column,
    user: Column,
) -> None:
    """If the result is -1, the load is within the capacity at every start.

    User i holds its amount until `ends[i]`, and `user[c]` is the one that closes in place c.
    """
    result = load = closed = place = declared(int)
    requires(len(opens) == len(taken) == len(ends), len(closes) == len(returned) == len(user))
    requires(all(opens[i] <= opens[k] for k in range(len(opens)) for i in range(k)))
    requires(
        all(opens[i] < ends[i] and taken[i] >= 0 for i in range(len(opens))),
        are_below(user, 0, len(opens)),
    )
    requires(
        all(closes[c] == ends[user[c]] and returned[c] == taken[user[c]] for c in range(len(user)))
    )
    requires(all(user[c] != user[d] for d in range(len(user)) for c in range(d)))
    ensures(
        result != -1
        or all(
            held_at(opens, ends, taken, opens[m], len(opens)) <= capacity
            for m in marked(len(opens))
        )
    )
    with ahead_of("for place"):
        count = len(opens)
        holding = none_chosen(taken, count)
    with loop("for place"):
        invariant(closed >= 0, load == total_of(taken, holding, count))
        invariant(place == count or are_holding(opens, ends, user, holding, closed, place))
        invariant(
            all(held_at(opens, ends, taken, opens[m], place) <= capacity for m in marked(place))
        )
    with loop("while"):
        invariant(
            closed >= 0,
            load == total_of(taken, holding, count),
            are_holding(opens, ends, user, holding, closed, place),
        )
        decreases(len(closes) - closed)
    with ahead_of("load ", 0):
        take_out(taken, holding, user[closed])
    with ahead_of("if load"):
        former = list(holding)
        holding[place] = 1
        total_after_choice(taken, former, holding, count, place)
        for k in range(count):
            invariant(
                held_at(opens, ends, taken, opens[place], min(k, place + 1))
                <= total_of(taken, holding, k)
            )


@definition
def are_holding(
    opens: Column, ends: Column, user: Column, holding: Column, closed: int, place: int
) -> bool:
    """As this user starts, each earlier one holds its amount, unless it has ended and closed."""
    return all(
        i < place if holding[i] else i >= place or ends[i] <= opens[place]
        for i in range(len(opens))
    ) and all(holding[user[c]] or user[c] >= place for c in range(closed, len(user)))
