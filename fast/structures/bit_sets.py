"""Sets of small numbers as rows of words. Many rows of one length lie in turn in one array."""

from schedproof.fast.engine.kernels import Ints, kernel
from schedproof.fast.engine.primitives import zeros

BITS = 63  # to a word, so that no word is negative or passes int64


@kernel
def new_rows(count: int, words: int) -> Ints:
    """Allocate so many empty sets."""
    return zeros(count * words)


@kernel(inline=True)
def include(row: Ints, member: int) -> bool:
    """Add a member, and say whether it is new."""
    word, bit = member // BITS, 1 << member % BITS
    is_new = not row[word] & bit
    row[word] |= bit
    return is_new


@kernel(inline=True)
def unite(row: Ints, rows: Ints, index: int) -> None:
    """Add the members of one of the rows."""
    # Numba vectorises a loop over a slice, and not one over offset indices.
    other = rows[index * len(row) : (index + 1) * len(row)]
    for word in range(len(row)):
        row[word] |= other[word]


@kernel(inline=True)
def store_row(row: Ints, rows: Ints, index: int) -> None:
    """Put a set in place of one of the rows, and leave it empty."""
    offset = index * len(row)
    for word in range(len(row)):
        rows[offset + word], row[word] = row[word], 0
