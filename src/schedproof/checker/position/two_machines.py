"""The certificate of `two-machine-position`."""

from collections import Counter

from schedproof.checker.evidence import Proof
from schedproof.checker.position.envelope import Envelope
from schedproof.checker.position.prices import dual_bound, priced_lines, read_prices
from schedproof.model.certificate import Certificate
from schedproof.model.instance import Instance


def prices(instance: Instance, certificate: Certificate) -> Proof:
    """The saving is the area under the highest line plus that under the second. O(n log n).

    Colour the lines of the envelope alternately. At any time the highest line has one colour, and
    the second is a neighbour on the envelope, of the other colour, or is not on it at all. So
    leaving out one colour leaves the highest line on top, and leaving out the other the second.
    """
    prices = read_prices(instance, certificate)
    lines = Counter(priced_lines(instance, instance.columns.weight, prices))
    envelope = Envelope(lines)
    highest = list(zip(envelope.slopes, envelope.prices, strict=True))
    saving = sum(Envelope(lines - Counter(highest[colour::2])).whole_area() for colour in (0, 1))
    return dual_bound(instance, prices, saving)
