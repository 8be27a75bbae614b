"""Sets as rows of words. The verifier has no `|`, so the two kernels that use it are assumed."""

from collections.abc import Sequence

from schedproof.fast.engine.kernels import Ints
from schedproof.fast.structures.bit_sets import BITS, include, new_rows, store_row, unite
from schedproof.proofs.all_sizes.contracts.basis.sums import product_order
from schedproof.proofs.all_sizes.contracts.delays.pairs import key_of_pair, pair
from schedproof.proofs.all_sizes.language import (
    ahead_of,
    assumed,
    contract,
    declared,
    definition,
    ensures,
    external,
    invariant,
    lemma,
    loop,
    modifies,
    old,
    opaque,
    requires,
    reveals,
    trigger,
)


@external
def is_bit_set(word: int, bit: int) -> bool:
    return (word >> bit) & 1 == 1


@definition
def has_bit(words: Sequence[int], offset: int, member: int) -> bool:
    return words[offset + member // BITS] != 0 and is_bit_set(
        words[offset + member // BITS], member % BITS
    )


@opaque
def is_member(row: Sequence[int], member: int) -> bool:
    return has_bit(row, 0, member)


@opaque
def is_in_row(rows: Sequence[int], words: int, index: int, member: int) -> bool:
    return has_bit(rows, pair(index, 0, words), member)


@definition
def has_row(rows: Sequence[int], words: int, index: int) -> bool:
    return index >= 0 and pair(index, 0, words) + words <= len(rows)


@definition
def is_empty(row: Sequence[int]) -> bool:
    return all(not is_member(row, m) for m in range(BITS * len(row)))


@lemma()
def rows_in_turn(words: int, lower: int, higher: int) -> None:
    """A row ends where a later one begins, or sooner."""
    reveals(pair)
    requires(words >= 0, lower >= 0, higher >= 0)
    ensures(pair(lower, 0, words) >= 0)
    ensures(lower >= higher or pair(lower, 0, words) + words <= pair(higher, 0, words))
    product_order(words, lower, lower)
    if lower < higher:
        product_order(words, lower + 1, higher)


@contract(new_rows)
def empty_rows(count: int, words: int) -> None:
    """There is room for so many rows, and one alone is empty."""
    result = declared(list[int])
    reveals(is_member)
    requires(count >= 0, words > 0)
    ensures(all(has_row(result, words, i) for i in range(count)))
    ensures(count != 1 or (len(result) == words and is_empty(result)))
    with ahead_of("return"):
        key_of_pair(count, 0, words)
        rows_in_turn(words, count, count)
        for index in range(count):
            invariant(all(pair(i, 0, words) + words <= pair(count, 0, words) for i in range(index)))
            rows_in_turn(words, index, count)


@assumed(include)
def inclusion(row: Ints, member: int) -> None:
    """The set gains the member and no other, and the result says whether it was absent."""
    result = declared(bool)
    requires(0 <= member < BITS * len(row))
    modifies(row)
    ensures(result != is_member(old(row), member))
    ensures(
        all(
            is_member(row, m) == (m == member or is_member(old(row), m))
            for m in range(BITS * len(row))
        )
    )


@assumed(unite)
def union(row: Ints, rows: Ints, index: int) -> None:
    """The set gains the members of the row, and no others."""
    requires(has_row(rows, len(row), index))
    modifies(row)
    ensures(
        all(
            is_member(row, m) == (is_member(old(row), m) or is_in_row(rows, len(row), index, m))
            for m in range(BITS * len(row))
        )
    )


@contract(store_row)
def row_storing(row: Ints, rows: Ints, index: int, *, count: int) -> None:
    """The row becomes the set, the set becomes empty, and the later rows stay."""
    offset = word = declared(int)
    reveals(is_member, is_in_row)
    requires(0 <= index < count, all(has_row(rows, len(row), i) for i in range(count)))
    modifies(row, rows)
    ensures(is_empty(row))
    ensures(
        all(
            is_in_row(rows, len(row), index, m) == is_member(old(row), m)
            for m in range(BITS * len(row))
        )
    )
    ensures(
        all(
            is_in_row(rows, len(row), i, m) == is_in_row(old(rows), len(row), i, m)
            for i in range(index + 1, count)
            for m in range(BITS * len(row))
        )
    )
    with ahead_of("for word"):
        key_of_pair(index, 0, len(row))
        rows_in_turn(len(row), index, index)
        for later in range(count):
            invariant(
                all(offset + len(row) <= pair(i, 0, len(row)) for i in range(index + 1, later))
            )
            rows_in_turn(len(row), index, later)
    with loop("for word"):
        invariant(all(row[w] == (0 if w < word else old(row)[w]) for w in range(len(row))))
        invariant(
            all(
                rows[w] == (old(row)[w - offset] if offset <= w < offset + word else old(rows)[w])
                for w in range(len(rows))
                if trigger(rows[w])
            )
        )
