"""Sourd 2006, section 4.4: the compact encoding and Algorithm 4, one misprint at a time."""

from __future__ import annotations

from collections.abc import Callable

from schedproof.claims.papers.sourd_2006_cases import PAPER, is_best, sorted_pairs
from schedproof.claims.papers.sourd_2006_functions import encoded
from schedproof.claims.record import Claim, Erratum
from schedproof.model.clock import Clock
from schedproof.model.instance import Instance
from schedproof.model.numbers import Number, ratio
from schedproof.reference.position.compact_costs import CompactCosts, Stage
from schedproof.reference.position.two_machines import best_pieces
from schedproof.testing.families.position import two_machine_case

_THREE_UNITS = two_machine_case([1, 1, 1], [3, 2, 1])
_LONG_LAST = two_machine_case([1, 1, 4], [4, 3, 2])


class _CaseFromLimit(CompactCosts):
    def next_stage(self, duration: Number, weight: Number) -> Stage:
        stage = super().next_stage(duration, weight)
        return stage._replace(shifted=2 * stage.limit <= stage.work)


class _RightFromAllWork(CompactCosts):
    def next_stage(self, duration: Number, weight: Number) -> Stage:
        stage = super().next_stage(duration, weight)
        return stage if stage.shifted else stage._replace(right=stage.work - stage.left)


class _BranchesExchanged(CompactCosts):
    def part_to_search(self, stage: Stage, on_right: bool) -> tuple[int, Number, Number]:
        return stage.outer_part(not on_right)


class _EndsOnSecondFunction(CompactCosts):
    def root_here(self, index: int, omega: Number, pi: Number) -> Number | None:
        found, stage = super().root_here(index, omega, pi), self.stages[index]
        if found is None and index == 1:
            return ratio(pi - stage.weight * stage.work, 2 * (omega - stage.weight))
        return found


class _AnyRootAmongTies(CompactCosts):
    def among_ties(self, left: Number, free_start: Number, shifted: bool) -> Number:
        return left


def _optimal_with(encoding: type[CompactCosts]) -> Callable[[Instance], bool]:
    return lambda instance: is_best(instance, best_pieces(instance, Clock(), encoding))


def _solves_its_equation(instance: Instance, stages_back: int = 1) -> bool:
    """The line must pass between the two one-sided derivatives. Left of 0 there is -inf."""
    costs = encoded(instance)
    for index, stage in enumerate(costs.stages[1:], 1):
        line = stage.weight * (2 * stage.left - stage.work + stage.duration)
        below, above = (
            costs.slope(index - stages_back, stage.left, side) for side in (True, False)
        )
        if line > above or (stage.left > 0 and line < below):
            return False
    return True


def _quadratically_many_steps(instance: Instance) -> bool:
    visited = []

    class Counted(CompactCosts):
        def root_here(self, index: int, omega: Number, pi: Number) -> Number | None:
            visited.append(index)
            return super().root_here(index, omega, pi)

    count = len(instance)
    return _optimal_with(Counted)(instance) and 2 * (count - 1) <= len(visited) <= count**2 - count


def _misprint(name: str, place: str, statement: str, erratum: Erratum[Instance]) -> Claim[Instance]:
    holds = _optimal_with(CompactCosts)
    return Claim(f"sourd/{name}", PAPER, place, statement, holds, sorted_pairs, erratum)


CLAIMS = (
    _misprint(
        "algorithm-4",
        "Algorithm 4",
        "To the right of r_k the search goes on in the lowered f_(k-1), and to the left of l_k in "
        "the shifted or reflected one.",
        Erratum(
            _optimal_with(_BranchesExchanged),
            _LONG_LAST,
            "The two branches are exchanged, in the prose too; their arguments are right. As "
            "printed, the result here is 55/2, not 45/2.",
        ),
    ),
    _misprint(
        "algorithm-4-case",
        "Section 4.4",
        "f_k was built by the first case exactly when T_k <= P_k / 2.",
        Erratum(
            _optimal_with(_CaseFromLimit),
            _THREE_UNITS,
            "That always holds. Store whether s* + p_k < P_(k-1) - s*. As printed, the result "
            "here is 35/8, not 31/8.",
        ),
    ),
    _misprint(
        "algorithm-4-right-end",
        "Section 4.4",
        "In the second case, r_k = P_k - s-bar.",
        Erratum(
            _optimal_with(_RightFromAllWork),
            _THREE_UNITS,
            "It is P_(k-1) - s-bar. As printed, r_2 = 2 lies past T_2 = 1 here, and the schedule "
            "is infeasible.",
        ),
    ),
    _misprint(
        "algorithm-4-base",
        "Section 4.4",
        "The recursion ends on an affine piece over (0, min(p_1, p_2)).",
        Erratum(
            _optimal_with(_EndsOnSecondFunction),
            _LONG_LAST,
            "That interval belongs to f_2. The recursion ends at f_1, with T_1 = 0 and the answer "
            "0. Ending on the affine piece gives s* = -1/3 here.",
        ),
    ),
    _misprint(
        "algorithm-4-ties",
        "Sections 4.3 and 4.4",
        "The equation for s-bar has one solution, so whichever Algorithm 4 finds will do.",
        Erratum(
            _optimal_with(_AnyRootAmongTies),
            two_machine_case([2, 1, 3, 7, 3], [2, 2, 1, 1, 1]),
            "It needs the distinct slopes that the paper's proofs assume. With ties, take "
            "min(s-bar, s*) in the first case and max(s-bar, s*) in the second. Otherwise the "
            "schedule here is infeasible.",
        ),
    ),
    Claim(
        "sourd/algorithm-4-equation",
        PAPER,
        "Section 4.4",
        "s-bar_k solves f_k'(s) = 2 w_k s - w_k P_(k-1).",
        _solves_its_equation,
        sorted_pairs,
        Erratum(
            lambda instance: _solves_its_equation(instance, stages_back=0),
            _THREE_UNITS,
            "The equation is in f_(k-1)', as the call to Algorithm 4 has it.",
        ),
    ),
    Claim(
        "sourd/theorem-7",
        PAPER,
        "Theorem 7",
        "The dynamic program solves the problem on two machines in O(n^2) time. We count at most "
        "n (n - 1) rounds of Algorithm 4.",
        _quadratically_many_steps,
        sorted_pairs,
    ),
)
