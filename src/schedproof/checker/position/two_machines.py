"""The certificate of `two-machine-position`."""

from collections.abc import Sequence

from schedproof.checker.evidence import Proof
from schedproof.checker.position.envelope import Areas, envelope_of, finish
from schedproof.checker.position.prices import dual_bound, in_order, read_prices, total_area
from schedproof.model.certificate import Certificate
from schedproof.model.columns import Columns
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number


def prices(instance: Instance, certificate: Certificate) -> Proof:
    columns, prices, areas = instance.columns, read_prices(instance, certificate), Areas([], [])
    two_machine_saving(columns, prices, in_order(columns.weight), areas)
    return dual_bound(instance, prices, total_area(areas))


def two_machine_saving(
    columns: Columns, prices: Sequence[Number], by_slope: Sequence[int], areas: Areas
) -> None:
    """The saving is the area under the highest line plus that under the second. O(n log n).

    Colour the lines of the envelope alternately. At any time the highest line has one colour, and
    the second is a neighbour on the envelope, of the other colour, or is not on it at all. So
    leaving out one colour leaves the highest line on top, and leaving out the other the second.
    """
    work, weight = columns.duration, columns.weight
    highest = envelope_of(by_slope, work, weight, prices)
    without_odd, without_even, at = list(work), list(work), 1
    for job in by_slope:
        if at == len(highest.slopes):
            break
        if work[job] and weight[job] == highest.slopes[at] and prices[job] == highest.prices[at]:
            if at & 1:
                without_odd[job] = 0
            else:
                without_even[job] = 0
            at += 1
    finish(envelope_of(by_slope, without_odd, weight, prices), areas, 0)
    finish(envelope_of(by_slope, without_even, weight, prices), areas, 0)
