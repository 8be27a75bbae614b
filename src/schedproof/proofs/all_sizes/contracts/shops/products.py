"""Products that Z3 sees only through these lemmas, so that the goals around them stay linear."""

from schedproof.proofs.all_sizes.contracts.basis.sums import product_order
from schedproof.proofs.all_sizes.language import ensures, lemma, opaque, requires, reveals


@opaque
def times(factor: int, number: int) -> int:
    return factor * number


@lemma()
def times_defined(factor: int, number: int) -> None:
    """`times` is the product."""
    reveals(times)
    ensures(times(factor, number) == factor * number)


@lemma()
def times_sum(factor: int, one: int, other: int) -> None:
    """A factor distributes over a sum."""
    reveals(times)
    ensures(times(factor, one + other) == times(factor, one) + times(factor, other))


@lemma()
def times_order(factor: int, smaller: int, larger: int) -> None:
    """A factor that is not negative keeps the order, and the numbers 0 and 1 do as they should."""
    reveals(times)
    requires(factor >= 0, smaller <= larger)
    ensures(times(factor, smaller) <= times(factor, larger))
    ensures(times(factor, 0) == 0, times(factor, 1) == factor)
    product_order(factor, 0, larger - smaller)
