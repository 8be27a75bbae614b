"""The objective and the certificate of `common-due-date`."""

from schedproof.checker.evidence import Proof
from schedproof.checker.position.envelope import Envelope
from schedproof.checker.position.prices import dual_bound, priced_lines, read_prices, unscaled_cost
from schedproof.checker.schedules import Timeline
from schedproof.model.certificate import Certificate
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number, ratio, simplest
from schedproof.model.sums import exact_sum


def _scaled_due(instance: Instance) -> Number:
    return simplest((instance.due or 0) * instance.columns.scale)


def objective(instance: Instance, timeline: Timeline) -> Number:
    """The integral of early * (due - t) before the due date, and of late * (t - due) after it."""
    columns, due = instance.columns, _scaled_due(instance)

    def twice_integral(job: int, time: Number) -> Number:
        return (-columns.early[job] if time < due else columns.late[job]) * (time - due) ** 2

    pieces = zip(timeline.job, timeline.start, timeline.end, strict=True)
    twice = exact_sum(twice_integral(job, end) - twice_integral(job, at) for job, at, end in pieces)
    return unscaled_cost(columns, ratio(twice, 2))


def prices(instance: Instance, certificate: Certificate) -> Proof:
    """The saving is one area from the due date back to 0, and one from it on. O(n log n)."""
    columns, prices = instance.columns, read_prices(instance, certificate)
    before = Envelope(priced_lines(instance, columns.early, prices))
    after = Envelope(priced_lines(instance, columns.late, prices))
    saving = before.area_until(_scaled_due(instance)) + after.whole_area()
    return dual_bound(instance, prices, saving)
