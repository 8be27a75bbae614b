"""Adding up many fractions."""

from collections import defaultdict
from collections.abc import Iterable

from schedproof.model.numbers import Number, ratio, simplest


def exact_sum(values: Iterable[Number]) -> Number:
    """Add by denominator and then in pairs, so that few additions meet a long denominator.

    >>> exact_sum([ratio(1, 2), 1, ratio(1, 3), ratio(1, 2)])
    Fraction(7, 3)
    """
    numerators: defaultdict[int, int] = defaultdict(int)
    for value in values:
        numerators[value.denominator] += value.numerator
    terms = [ratio(numerator, denominator) for denominator, numerator in numerators.items()]
    while len(terms) > 1:
        terms = [sum(terms[at : at + 2]) for at in range(0, len(terms), 2)]
    return simplest(sum(terms))
