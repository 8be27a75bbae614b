"""The certificate of `linear-position`."""

from schedproof.checker.evidence import Proof
from schedproof.checker.position.envelope import Envelope
from schedproof.checker.position.prices import dual_bound, read_prices
from schedproof.model.certificate import Certificate
from schedproof.model.instance import Instance


def prices(instance: Instance, certificate: Certificate) -> Proof:
    """The saving is the area under the lines of the released jobs. O(n log n) comparisons."""
    columns, prices, envelope = instance.columns, read_prices(instance, certificate), Envelope()
    for job in sorted(range(len(instance)), key=columns.release.__getitem__):
        if columns.duration[job]:
            envelope.advance(columns.release[job])
            envelope.add(columns.weight[job], prices[job])
    return dual_bound(instance, prices, envelope.whole_area())
