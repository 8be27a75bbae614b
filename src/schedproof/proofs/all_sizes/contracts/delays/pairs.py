"""A relation between jobs, kept in one table: the pair (i, j) of n jobs has the key n i + j."""

from schedproof.proofs.all_sizes.contracts.basis.sums import product_order
from schedproof.proofs.all_sizes.language import (
    definition,
    ensures,
    invariant,
    lemma,
    opaque,
    requires,
    reveals,
    trigger,
)


@opaque
def pair(row: int, column: int, count: int) -> int:
    return row * count + column


@opaque
def row_of(key: int, count: int) -> int:
    return key // count


@opaque
def column_of(key: int, count: int) -> int:
    return key % count


@definition
def is_decoded(row: int, column: int, count: int) -> bool:
    return (
        row_of(pair(row, column, count), count) == row
        and column_of(pair(row, column, count), count) == column
    )


@lemma()
def key_of_pair(row: int, column: int, count: int) -> None:
    """This is the key that code computes."""
    reveals(pair)
    ensures(pair(row, column, count) == row * count + column)


@lemma()
def pair_of_key(row: int, column: int, count: int) -> None:
    """Division gives a pair back."""
    reveals(pair, row_of, column_of)
    requires(0 <= column < count, row >= 0)
    ensures(is_decoded(row, column, count))
    quotient = (row * count + column) // count
    if quotient < row:
        product_order(count, quotient + 1, row)
    elif quotient > row:
        product_order(count, row + 1, quotient)


@definition
def have_own_keys(rows: int, count: int) -> bool:
    return all(
        is_decoded(i, j, count)
        for i in range(rows)
        for j in range(count)
        if trigger(pair(i, j, count))
    )


@lemma()
def distinct_keys(count: int) -> None:
    """No two pairs of jobs share a key."""
    ensures(have_own_keys(count, count))
    for row in range(count):
        invariant(have_own_keys(row, count))
        for column in range(count):
            invariant(
                all(
                    is_decoded(row, j, count) for j in range(column) if trigger(pair(row, j, count))
                )
            )
            pair_of_key(row, column, count)
