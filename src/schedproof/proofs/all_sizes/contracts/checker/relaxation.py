"""A schedule that fits a resource also fits its relaxation to k machines."""

from collections.abc import Sequence

from schedproof.checker.resources.forced_work import machine_shares
from schedproof.checker.timelines import Timeline
from schedproof.proofs.all_sizes.contracts.basis.resources import is_resource, load_at_any_time
from schedproof.proofs.all_sizes.contracts.basis.schedules import fits_capacity, load_at
from schedproof.proofs.all_sizes.contracts.checker.energy import resource_case
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    behind,
    contract,
    declared,
    ensures,
    invariant,
    lemma,
    loop,
    marked,
    opaque,
    requires,
    reveals,
)


@opaque
def is_share(share: int, amount: int, capacity: int, machines: int) -> bool:
    return (
        share == 0
        if amount == 0
        else share >= 0 and share * capacity < amount * (machines + 1) <= (share + 1) * capacity
    )


@contract(machine_shares, cases=resource_case)
def relaxed_demands(
    demand: Sequence[int], capacity: int, machines: int, *, rival: Timeline
) -> None:
    """A schedule that fits a resource also fits its relaxation to a number of machines."""
    result = shares = declared(list[int])
    amount = declared(int)
    requires(is_resource(rival, demand, capacity), capacity > 0, machines > 0)
    ensures(len(result) == len(demand), is_resource(rival, result, machines))
    with loop("for amount") as done:
        invariant(
            len(shares) == done,
            all(
                shares[j] >= 0 and is_share(shares[j], demand[j], capacity, machines)
                for j in range(done)
            ),
        )
    with behind("shares.append"):
        share_of_demand(shares[done], amount, capacity, machines)
    with ahead_of("return"):
        shares_fit(rival, demand, shares, capacity, machines)


@lemma()
def share_of_demand(share: int, amount: int, capacity: int, machines: int) -> None:
    """The quotient is the largest whole number below amount (machines + 1) / capacity."""
    reveals(is_share)
    requires(amount >= 0, capacity > 0, machines > 0)
    requires(share == ((amount * (machines + 1) - 1) // capacity if amount else 0))
    ensures(share >= 0, is_share(share, amount, capacity, machines))


@lemma()
def adding_a_share(
    shares: int, load: int, share: int, amount: int, capacity: int, machines: int
) -> None:
    """Shares stay below their part of the load as they are added up."""
    reveals(is_share, is_below)
    requires(
        is_share(share, amount, capacity, machines),
        is_below(shares, load, capacity, machines),
        amount >= 0,
    )
    ensures(is_below(shares + share, load + amount, capacity, machines))


@opaque
def is_below(shares: int, load: int, capacity: int, machines: int) -> bool:
    return shares == load == 0 or shares * capacity < load * (machines + 1)


@lemma()
def shares_at_ends(shares: int, load: int, capacity: int, machines: int) -> None:
    """No load has no shares, and a load that fits has no more of them than there are machines."""
    reveals(is_below)
    requires(capacity > 0, machines > 0, load <= capacity)
    ensures(
        is_below(0, 0, capacity, machines),
        not is_below(shares, load, capacity, machines) or shares <= machines,
    )


@lemma()
def shares_fit(
    rival: Timeline, demand: Sequence[int], shares: Sequence[int], capacity: int, machines: int
) -> None:
    """The shares of jobs that run together add up to at most the machines."""
    requires(
        is_resource(rival, demand, capacity), capacity > 0, machines > 0, len(shares) == len(demand)
    )
    requires(all(is_share(shares[j], demand[j], capacity, machines) for j in range(len(demand))))
    ensures(fits_capacity(rival, shares, machines))
    pieces = len(rival.job)
    for piece in range(pieces):
        invariant(
            all(load_at(rival, shares, rival.start[m], pieces) <= machines for m in marked(piece))
        )
        time = rival.start[piece]
        load_at_any_time(rival, demand, capacity, time)
        shares_at_ends(
            load_at(rival, shares, time, pieces),
            load_at(rival, demand, time, pieces),
            capacity,
            machines,
        )
        for k in range(pieces):
            invariant(
                is_below(
                    load_at(rival, shares, time, k),
                    load_at(rival, demand, time, k),
                    capacity,
                    machines,
                )
            )
            job = rival.job[k]
            adding_a_share(
                load_at(rival, shares, time, k),
                load_at(rival, demand, time, k),
                shares[job],
                demand[job],
                capacity,
                machines,
            )
