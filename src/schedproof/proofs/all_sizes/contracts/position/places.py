"""Stints keep their lines, or get better ones, while lines come and go."""

from schedproof.checker.position.envelope import Envelope
from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.contracts.position.accounts import (
    Stints,
    are_held,
    gain_left,
    same_wait,
)
from schedproof.proofs.all_sizes.contracts.position.hulls import (
    are_lines,
    gain_on,
    neighbours,
    shows_between,
)
from schedproof.proofs.all_sizes.contracts.position.lines import gain_by_price
from schedproof.proofs.all_sizes.language import (
    definition,
    ensures,
    invariant,
    lemma,
    modifies,
    old,
    requires,
    trigger,
)


@lemma()
def leave_hidden_line(envelope: Envelope, stints: Stints, at: int, now: Number) -> None:
    """The stints of a hidden line move to a neighbour, and lose nothing."""
    requires(are_lines(envelope), are_held(envelope, stints, now))
    requires(0 < at < len(envelope.slopes) - 1, not shows_between(envelope, at - 1, at, at + 1))
    modifies(stints.place)
    ensures(are_held(envelope, stints, now), same_wait(old(stints), stints))
    ensures(all(stints.place[k] != at for k in range(len(stints.job))))
    for k in range(len(stints.job)):
        invariant(are_held(envelope, stints, now), same_wait(old(stints), stints))
        invariant(all(stints.place[m] != at for m in range(k)))
        start, end = max(now, stints.start[k]), stints.end[k]
        if stints.place[k] == at:
            stints.place[k] = at - 1
            if start < end:
                neighbours(envelope, at, start, end)
                if gain_on(envelope, at - 1, start, end) < gain_on(envelope, at, start, end):
                    stints.place[k] = at + 1


@lemma()
def shift_places(place: list[int], first: int, step: int) -> None:
    """The places from one on follow their lines."""
    modifies(place)
    ensures(
        all(
            place[k] == old(place)[k] + (step if old(place)[k] >= first else 0)
            for k in range(len(place))
            if trigger(place[k])
        )
    )
    for k in range(len(place)):
        invariant(
            all(
                place[m] == old(place)[m] + (step if m < k and old(place)[m] >= first else 0)
                for m in range(len(place))
            )
        )
        if place[k] >= first:
            place[k] += step


@lemma()
def parallel_lines(stints: Stints, slope: int, price: Number, higher: Number, now: Number) -> None:
    """Every stint gains more on the higher of two parallel lines."""
    requires(price <= higher, len(stints.job) == len(stints.start) == len(stints.end))
    ensures(gain_more(stints, slope, price, higher, now, len(stints.job)))
    for k in range(len(stints.job)):
        invariant(gain_more(stints, slope, price, higher, now, k))
        if max(now, stints.start[k]) < stints.end[k]:
            gain_by_price(slope, price, higher, max(now, stints.start[k]), stints.end[k])


@definition
def gain_more(
    stints: Stints, slope: int, price: Number, higher: Number, now: Number, past: int
) -> bool:
    return all(
        gain_left(slope, price, stints, k, now) <= gain_left(slope, higher, stints, k, now)
        for k in range(past)
        if trigger(stints.end[k])
    )


@definition
def arrives(stints: Stints, k: int, job: int) -> bool:
    return stints.place[k] == -1 and stints.job[k] == job


@lemma()
def take_line(stints: Stints, job: int, at: int) -> None:
    """The waiting stints of a job take a place."""
    requires(len(stints.job) == len(stints.place))
    modifies(stints.place)
    ensures(
        all(
            stints.place[k] == (at if arrives(old(stints), k, job) else old(stints).place[k])
            for k in range(len(stints.job))
            if trigger(stints.place[k])
        )
    )
    for k in range(len(stints.job)):
        invariant(
            all(
                stints.place[m]
                == (at if m < k and arrives(old(stints), m, job) else old(stints).place[m])
                for m in range(len(stints.job))
            )
        )
        if arrives(stints, k, job):
            stints.place[k] = at
