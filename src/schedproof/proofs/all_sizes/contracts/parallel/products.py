"""Products of rationals. Z3 sees inside one only here, so that all other goals stay linear."""

from collections.abc import Sequence

from schedproof.model.numbers import Number
from schedproof.proofs.all_sizes.language import (
    ensures,
    lemma,
    opaque,
    requires,
    reveals,
    summation,
)


@opaque
def product(left: Number, right: Number) -> Number:
    return left * right


@summation
def rational_total(values: Sequence[Number], count: int) -> Number:
    return sum(values[i] for i in range(count))


@lemma()
def product_unfolds(left: Number, right: Number) -> None:
    """A product is what `*` gives."""
    reveals(product)
    ensures(product(left, right) == left * right)


@lemma()
def product_with_units(factor: Number) -> None:
    """Multiplying by 0 gives 0, and multiplying by 1 changes nothing."""
    reveals(product)
    ensures(product(factor, 0) == 0, product(0, factor) == 0)
    ensures(product(factor, 1) == factor, product(1, factor) == factor)


@lemma()
def product_splits(factor: Number, first: Number, second: Number) -> None:
    """A product distributes over a sum, on either side."""
    reveals(product)
    ensures(product(factor, first + second) == product(factor, first) + product(factor, second))
    ensures(product(first + second, factor) == product(first, factor) + product(second, factor))


@lemma()
def product_grows(factor: Number, smaller: Number, larger: Number) -> None:
    """A factor that is not negative keeps the order, and a positive one keeps it strict."""
    reveals(product)
    requires(factor >= 0, smaller <= larger)
    ensures(product(factor, smaller) <= product(factor, larger))
    ensures(product(factor, smaller) < product(factor, larger) or factor == 0 or smaller == larger)
    ensures(product(smaller, factor) == product(factor, smaller))
    ensures(product(larger, factor) == product(factor, larger))


@lemma()
def product_regroups(first: Number, second: Number, third: Number) -> None:
    """Three factors may be taken in any order."""
    reveals(product)
    ensures(product(product(first, second), third) == product(first, product(second, third)))
    ensures(product(product(first, second), third) == product(first, product(third, second)))
    ensures(product(product(first, second), third) == product(second, product(first, third)))
