"""What the catalog knows of one problem."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from schedproof.checker.objectives import Rules
from schedproof.model.answer import Solver


class Parts(NamedTuple):
    """A problem's four sources of truth. Calling a field loads that part and no other.

    Attributes:
        oracles: By name, the preferred one first.
        checker: The entry of the checker's own table, which alone decides a verdict.
        variants: Further fast algorithms that ship, which the differential test compares too.
    """

    fast: Callable[[], Solver]
    reference: Callable[[], Solver]
    oracles: Callable[[], Mapping[str, Solver]]
    checker: Callable[[], Rules]
    variants: Callable[[], Mapping[str, Solver]] = dict
