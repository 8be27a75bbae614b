"""The certificate of `linear-position`."""

from collections.abc import Sequence

from schedproof.checker.evidence import Proof
from schedproof.checker.position.envelope import Areas, add_line, advance, finish, flat_envelope
from schedproof.checker.position.prices import dual_bound, in_order, read_prices, total_area
from schedproof.model.certificate import Certificate
from schedproof.model.columns import Columns
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number


def prices(instance: Instance, certificate: Certificate) -> Proof:
    columns, prices, areas = instance.columns, read_prices(instance, certificate), Areas([], [])
    linear_saving(columns, prices, in_order(columns.release), areas)
    return dual_bound(instance, prices, total_area(areas))


def linear_saving(
    columns: Columns, prices: Sequence[Number], by_release: Sequence[int], areas: Areas
) -> None:
    """The saving is the area under the lines of the released jobs. O(n log n) comparisons."""
    envelope, now = flat_envelope(), 0
    for job in by_release:
        if columns.duration[job]:
            release = columns.release[job]
            if now != release:
                advance(envelope, areas, now, release)
                now = release
            add_line(envelope, columns.weight[job], prices[job])
    finish(envelope, areas, now)
