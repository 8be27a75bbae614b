"""What a classical rule returns."""

from collections.abc import Sequence
from typing import NamedTuple

from schedproof.model.certificate import Certificate
from schedproof.model.numbers import Extended


class Ordering(NamedTuple):
    """A certified lower bound, and the operations in an order that reaches it on plain data.

    Data are plain when they have nothing that the rule leaves out, such as unequal releases.
    `order` is empty if the rule found none.
    """

    order: Sequence[int]
    bound: Extended
    certificate: Certificate
