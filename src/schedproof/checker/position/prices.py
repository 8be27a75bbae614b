"""What the position-cost problems share: one price a job, and the bound that prices give.

Whatever the prices, a schedule costs sum(price * duration) less its saving: the integral of
price - cost(t) over all that runs. At each moment at most m jobs run, each inside its window. So
no saving exceeds the integral of the m largest positive values of price - cost(t) (Sourd, (5)).
Jobs of duration 0 never run, and are left out.
"""

from __future__ import annotations

from collections.abc import Sequence
from operator import mul

from schedproof.checker.evidence import Proof
from schedproof.checker.position.envelope import Areas
from schedproof.checker.reading import fields, read_list, read_number
from schedproof.checker.schedules import Timeline
from schedproof.model.certificate import Certificate
from schedproof.model.columns import Columns
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number, ratio, simplest, text
from schedproof.model.sums import exact_sum


def unscaled_cost(columns: Columns, scaled: Number) -> Number:
    """Convert a slope times a squared time back to the instance's own units."""
    return ratio(scaled, columns.slope_scale * columns.scale**2)


def total_cost(columns: Columns, twice_each: Sequence[Number]) -> Number:
    return unscaled_cost(columns, ratio(exact_sum(twice_each), 2))


def linear_cost(instance: Instance, timeline: Timeline) -> Number:
    return total_cost(instance.columns, linear_costs(instance.columns.weight, timeline))


def linear_costs(weight: Sequence[int], timeline: Timeline) -> list[Number]:
    """Twice the integral of weight * t over each piece."""
    costs: list[Number] = []
    for job, start, end in zip(timeline.job, timeline.start, timeline.end, strict=True):
        costs.append(weight[job] * (end - start) * (end + start))
    return costs


def read_prices(instance: Instance, certificate: Certificate) -> list[Number]:
    """Return one price a job, scaled like a slope times a time."""
    (listed,) = fields(certificate, "prices")
    unit = instance.columns.slope_scale * instance.columns.scale
    return [
        price * unit
        if type(price) is int
        else simplest(read_number(price, f"prices[{job}]") * unit)
        for job, price in enumerate(read_list(listed, "prices", len(instance)))
    ]


def in_order(column: Sequence[int]) -> list[int]:
    """Return every job once, by increasing value."""
    return sorted(range(len(column)), key=column.__getitem__)


def total_area(areas: Areas) -> Number:
    parts = zip(*areas, strict=True)
    twice = exact_sum(
        above // below if type(above) is int and not above % below else ratio(above, below)
        for above, below in parts
    )
    return ratio(twice, 2)


def dual_bound(instance: Instance, prices: Sequence[Number], saving: Number) -> Proof:
    """Return the bound, given the largest saving. Both arguments are scaled."""
    columns = instance.columns
    worth = unscaled_cost(columns, exact_sum(map(mul, prices, columns.duration)))
    saving = unscaled_cost(columns, saving)
    return Proof(
        simplest(worth - saving),
        f"at one price a job the work comes to {text(worth)}, and the best use of every moment "
        f"saves only {text(saving)} on those prices",
    )
