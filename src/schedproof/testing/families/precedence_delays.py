"""Task graphs with delays."""

from collections import Counter

from schedproof.testing.dice import Dice
from schedproof.testing.drafts import Draft


def _zero_delays_inside_chains(dice: Dice, draft: Draft) -> None:
    leaving, entering = (Counter(arc[end] for arc in draft.arcs) for end in (0, 1))
    draft.arcs = [
        (before, after, delay if leaving[before] == entering[after] == 1 else 1)
        for before, after, delay in draft.arcs
    ]


ADAPTERS = dict.fromkeys(("unit-delays", "preemptive-unit-delays"), _zero_delays_inside_chains)
