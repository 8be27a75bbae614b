"""The objective and the certificate of `common-due-date`."""

from collections.abc import Sequence

from schedproof.checker.evidence import Proof
from schedproof.checker.position.envelope import Areas, advance, envelope_of, finish
from schedproof.checker.position.prices import (
    dual_bound,
    in_order,
    read_prices,
    total_area,
    total_cost,
)
from schedproof.checker.schedules import Timeline
from schedproof.model.certificate import Certificate
from schedproof.model.columns import Columns
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number, simplest


def scaled_due(instance: Instance) -> Number:
    return simplest((instance.due or 0) * instance.columns.scale)


def objective(instance: Instance, timeline: Timeline) -> Number:
    columns = instance.columns
    return total_cost(columns, due_date_costs(columns, scaled_due(instance), timeline))


def due_date_costs(columns: Columns, due: Number, timeline: Timeline) -> list[Number]:
    """Twice each piece's integral of early * (due - t) or late * (t - due), whichever applies."""
    costs: list[Number] = []
    for job, start, end in zip(timeline.job, timeline.start, timeline.end, strict=True):
        first, last = start - due, end - due
        opening = (-columns.early[job] if first < 0 else columns.late[job]) * first * first
        closing = (-columns.early[job] if last < 0 else columns.late[job]) * last * last
        costs.append(closing - opening)
    return costs


def prices(instance: Instance, certificate: Certificate) -> Proof:
    columns, prices, areas = instance.columns, read_prices(instance, certificate), Areas([], [])
    by_early, by_late = in_order(columns.early), in_order(columns.late)
    due_date_saving(columns, scaled_due(instance), prices, by_early, by_late, areas)
    return dual_bound(instance, prices, total_area(areas))


def due_date_saving(
    columns: Columns,
    due: Number,
    prices: Sequence[Number],
    by_early: Sequence[int],
    by_late: Sequence[int],
    areas: Areas,
) -> None:
    """The saving is one area from the due date back to 0, and one from it on. O(n log n)."""
    before = envelope_of(by_early, columns.duration, columns.early, prices)
    advance(before, areas, 0, due)
    after = envelope_of(by_late, columns.duration, columns.late, prices)
    finish(after, areas, 0)
