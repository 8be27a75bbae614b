"""Arcs counted and grouped by job."""

from collections.abc import Sequence
from typing import NamedTuple

from schedproof.fast.engine.kernels import Ints
from schedproof.fast.structures.arcs import degrees, group_by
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
    mark,
    marked,
    modifies,
    requires,
    summation,
    trigger,
)


@summation
def occurrences(keys: Sequence[int], key: int, count: int) -> int:
    return sum(1 for i in range(count) if keys[i] == key)


@summation
def smaller_keys(keys: Sequence[int], key: int, count: int) -> int:
    return sum(1 for i in range(count) if keys[i] < key)


@definition
def are_keys(keys: Sequence[int], count: int) -> bool:
    return count >= 0 and all(0 <= keys[i] < count for i in range(len(keys)))


@contract(degrees)
def degree_counts(count: int, ends: Ints) -> None:
    """Each job's entry is the number of times that it occurs."""
    result = degree = declared(list[int])
    requires(are_keys(ends, count))
    ensures(
        len(result) == count,
        all(result[j] == occurrences(ends, j, len(ends)) for j in range(count)),
    )
    with loop("for job") as done:
        invariant(all(degree[j] == occurrences(ends, j, done) for j in range(count)))


class Grouping(NamedTuple):
    """The ghost of `group_by`: the place that each entry goes to, and the entry at each place."""

    place: Table
    entry: Table


@definition
def are_placed(
    keys: Ints, values: Ints, first: Ints, grouped: Ints, grouping: Grouping, count: int
) -> bool:
    return all(
        first[keys[i]] <= grouping.place[i] < first[keys[i] + 1]
        and grouped[grouping.place[i]] == values[i]
        and grouping.entry[grouping.place[i]] == i
        for i in range(count)
        if trigger(grouping.place[i])
    )


@definition
def holds_entry_of(keys: Ints, grouping: Grouping, place: int, key: int, count: int) -> bool:
    return (
        0 <= grouping.entry[place] < count
        and keys[grouping.entry[place]] == key
        and grouping.place[grouping.entry[place]] == place
    )


@definition
def are_offsets(first: Ints, size: int) -> bool:
    return all(0 <= first[i] <= first[k] <= size for k in marked(len(first)) for i in marked(k + 1))


@definition
def are_grouped(keys: Ints, values: Ints, first: Ints, grouped: Ints, grouping: Grouping) -> bool:
    """The places from `first[k]` to `first[k + 1]` have the values of key k, each once."""
    return (
        len(grouped) == len(keys)
        and are_offsets(first, len(keys))
        and are_placed(keys, values, first, grouped, grouping, len(keys))
        and all(
            holds_entry_of(keys, grouping, p, k, len(keys))
            for k in marked(len(first) - 1)
            for p in marked(first[k], first[k + 1])
        )
    )


@lemma()
def key_counts(keys: Ints, key: int, other: int, index: int) -> None:
    """How the counts of equal and of smaller keys bear on one another."""
    requires(key <= other, 0 <= index <= len(keys))
    ensures(
        0 <= smaller_keys(keys, key, len(keys)) <= smaller_keys(keys, other, len(keys)) <= len(keys)
    )
    ensures(
        smaller_keys(keys, key + 1, len(keys))
        == smaller_keys(keys, key, len(keys)) + occurrences(keys, key, len(keys))
    )
    ensures(0 <= occurrences(keys, key, index) <= occurrences(keys, key, len(keys)))
    for i in range(len(keys)):
        invariant(0 <= smaller_keys(keys, key, i) <= smaller_keys(keys, other, i) <= i)
        invariant(
            smaller_keys(keys, key + 1, i) == smaller_keys(keys, key, i) + occurrences(keys, key, i)
        )
        invariant(0 <= occurrences(keys, key, min(i, index)) <= occurrences(keys, key, i))


@contract(group_by)
def grouping_by_key(count: int, keys: Ints, values: Ints, *, grouping: Grouping) -> None:
    """Each key's range of places holds exactly the values that have that key."""
    result = declared(tuple[Ints, Ints])
    first = filled = grouped = declared(list[int])
    key = index = declared(int)
    requires(are_keys(keys, count), len(values) == len(keys))
    modifies(grouping)
    ensures(len(result[0]) == count + 1, are_grouped(keys, values, result[0], result[1], grouping))
    with loop("for key", 0) as done:
        invariant(
            first[0] == 0,
            all(
                first[k] == occurrences(keys, k - 1, done)
                for k in range(1, count + 1)
                if trigger(first[k])
            ),
        )
    with ahead_of("for key", 1):
        for i in range(len(keys)):
            invariant(smaller_keys(keys, 0, i) == 0)
    with loop("for key", 1):
        invariant(
            all(
                first[k]
                == (
                    smaller_keys(keys, k, len(keys))
                    if k <= key
                    else occurrences(keys, k - 1, len(keys))
                )
                for k in range(count + 1)
                if trigger(first[k])
            )
        )
    with ahead_of("first[", 1):
        key_counts(keys, key, key, 0)
    with ahead_of("for index"):
        for high in range(count + 1):
            invariant(
                all(
                    0 <= first[i] <= first[k] <= len(keys)
                    for k in marked(high)
                    for i in marked(k + 1)
                )
            )
            for low in range(high + 1):
                invariant(all(0 <= first[i] <= first[high] <= len(keys) for i in marked(low)))
                key_counts(keys, low, high, 0)
    with loop("for index"):
        invariant(
            all(
                filled[k] == occurrences(keys, k, index) for k in range(count) if trigger(filled[k])
            )
        )
        invariant(are_placed(keys, values, first, grouped, grouping, index))
        invariant(
            all(
                grouping.place[i] < first[keys[i]] + filled[keys[i]]
                for i in range(index)
                if trigger(grouping.place[i])
            )
        )
        invariant(
            all(
                holds_entry_of(keys, grouping, p, k, index)
                for k in marked(count)
                for p in marked(first[k], first[k] + filled[k])
            )
        )
    with ahead_of("grouped["):
        mark(key, key + 1)
        key_counts(keys, key, key, index)
        key_counts(keys, key, key, index + 1)
        target = first[key] + filled[key]
        assert first[key] <= target < first[key + 1]
        for i in range(index):
            invariant(all(grouping.place[earlier] != target for earlier in range(i)))
            mark(keys[i], keys[i] + 1)
            assert grouping.place[i] != target
        grouping.place[index], grouping.entry[target] = target, index
    with ahead_of("return"):
        for each in range(count):
            invariant(all(first[k] + filled[k] == first[k + 1] for k in marked(each)))
            key_counts(keys, each, each, 0)
