"""Chinos and Vakhania: Jackson's schedule with two release times."""

from __future__ import annotations

from collections.abc import Callable

from schedproof.claims.cases import PLAIN, drawn
from schedproof.claims.papers import chinos_vakhania_statements as statements
from schedproof.claims.papers.chinos_vakhania_terms import (
    Terms,
    barely_delayed,
    equal_lengths,
    rpq,
    two_releases,
    with_emerging_job,
)
from schedproof.claims.record import Claim, Erratum
from schedproof.model.instance import Instance
from schedproof.testing.dice import Dice

Statement = Callable[[Terms], bool | None]


def _claim(
    place: str,
    words: str,
    holds: Statement,
    cases: Callable[[Dice], Instance] = two_releases,
    erratum: tuple[Statement, Instance, str] | None = None,
) -> Claim[Instance]:
    """Enter a statement that presumes an emerging job."""
    return Claim(
        f"chinos-vakhania/{place.lower().replace(' ', '-')}",
        _PAPER,
        place,
        words,
        with_emerging_job(holds),
        cases,
        erratum and Erratum(with_emerging_job(erratum[0]), *erratum[1:]),
    )


_PAPER = "Chinos and Vakhania"
_ANY_RELEASES = drawn("rpq", PLAIN)
_SIX_FOR_FIVE = rpq((0, 2, 0), (1, 1, 0), (1, 1, 3))
_SOME_OPTIMUM = "That holds in some optimum: no schedule that starts e at r2 or later beats sigma."
_SECOND = "Inequality (2) becomes C_k(sigma) + delta_l >= makespan(sigma)."

CLAIMS = (
    Claim(
        "chinos-vakhania/ratio-2",
        _PAPER,
        "Section I",
        "Jackson's heuristic is within twice the optimum.",
        statements.within_twice,
        _ANY_RELEASES,
    ),
    Claim(
        "chinos-vakhania/np-hardness",
        _PAPER,
        "Section I",
        "Two release times are NP-hard. What runs is the reduction: jobs (0, w, 0) of total 2S "
        "and (S, 1, S) reach 2S + 1 exactly when the w split evenly.",
        statements.partition_reduces,
        statements.lengths,
    ),
    Claim(
        "chinos-vakhania/no-emerging-job",
        _PAPER,
        "Section II",
        "Without an emerging job sigma is optimal, where a job that starts at its release begins "
        "a new block.",
        statements.no_emerging_job,
        _ANY_RELEASES,
        Erratum(
            statements.no_emerging_job_since_a_zero_gap,
            rpq((0, 2, 0), (2, 3, 2), (1, 2, 2)),
            "Only real idle time ends a block.",
        ),
    ),
    _claim(
        "Observation 1",
        "The jobs of the kernel can start at most Delta earlier.",
        statements.observation_1,
        two_releases,
        (
            statements.observation_1_job_by_job,
            rpq((0, 2, 0), (1, 1, 1), (1, 1, 1)),
            "That holds for the kernel as a whole, not job by job; so the optimum is at least "
            "makespan(sigma) - Delta.",
        ),
    ),
    Claim(
        "chinos-vakhania/theorem-2",
        _PAPER,
        "Theorem 2",
        "If the overflow job has the first release, sigma is optimal.",
        statements.theorem_2,
        _ANY_RELEASES,
    ),
    _claim(
        "Lemma 3",
        "A schedule with an emerging job e inside the kernel is worse than sigma.",
        statements.lemma_3,
        statements.long_kernel,
        (
            lambda terms: statements.lemma_3(terms, True),
            rpq((0, 1, 2), (0, 4, 0), (2, 1, 4), (2, 1, 5)),
            "Its makespan is at least makespan(sigma) - Delta + p(e).",
        ),
    ),
    _claim(
        "Observation 4",
        "Every job of the critical block with a smaller tail than the overflow job has the first "
        "release, and a tail of at least the live job's.",
        statements.observation_4,
        two_releases,
        (
            lambda terms: statements.observation_4(terms, True),
            rpq((0, 1, 0), (1, 1, 0), (1, 1, 2)),
            "Only the jobs ahead of the overflow job are emerging.",
        ),
    ),
    _claim(
        "Observation 5",
        "The jobs that start from r2 on keep their order in sigma_e.",
        statements.observation_5,
    ),
    _claim(
        "Observation 6",
        "The jobs of J[e] have the second release.",
        statements.observation_6,
        statements.with_passing_job,
    ),
    _claim(
        "Proposition 7",
        "In sigma_e, e may as well go first among equal tails.",
        statements.proposition_7,
        statements.with_tie,
    ),
    _claim(
        "Observation 8",
        "In sigma_e the kernel and J[e] move left alike, and all jobs with a tail of at most e's "
        "move right alike.",
        statements.observation_8,
        two_releases,
        (
            lambda terms: statements.observation_8(terms, True),
            rpq((0, 1, 1), (0, 2, 0), (2, 1, 2)),
            "The first move by min(p(e), Delta). Only those behind the kernel move right, by "
            "delta_e, which may be 0.",
        ),
    ),
    _claim("Lemma 9", "sigma_e idles for max(0, p(e) - Delta).", statements.lemma_9),
    _claim(
        "Lemma 10",
        "In sigma_e, e ends at c(o) + p(J[e]) + delta_e.",
        lambda terms: all(
            terms.moved(job).end[job] == terms.moved_end(job) for job in terms.emerging
        ),
    ),
    _claim(
        "Lemma 11",
        "If p(e) >= Delta and (1) holds for e, then e is ahead of the kernel in an optimum, "
        "whichever is taken.",
        statements.lemma_11,
        barely_delayed,
        (lambda terms: statements.lemma_11(terms, True), rpq((0, 2, 0), (1, 1, 1)), _SOME_OPTIMUM),
    ),
    _claim(
        "Theorem 12",
        "If p(e) >= Delta for every emerging job, and (1) holds for one, sigma is optimal.",
        statements.theorem_12,
        barely_delayed,
        (
            lambda terms: statements.theorem_12(terms, True),
            rpq((0, 1, 1), (0, 3, 0), (3, 1, 2)),
            "Inequality (1) must hold for every emerging job.",
        ),
    ),
    _claim(
        "Lemma 13",
        "If (1) holds for the live job, each emerging job e as long as it is ahead of the kernel "
        "in an optimum, whichever is taken.",
        statements.lemma_13,
        barely_delayed,
        (
            lambda terms: statements.lemma_13(terms, True),
            rpq((0, 2, 0), (0, 2, 0), (3, 1, 1)),
            _SOME_OPTIMUM,
        ),
    ),
    _claim(
        "Lemma 14",
        "In sigma_e, job k completes at c(o) + p(J[e]) + delta_e + p(J(e, k)) + p(k) + q(k).",
        statements.lemma_14,
        statements.barely_delayed_equal,
        (
            lambda terms: statements.lemma_14(terms, True),
            _SIX_FOR_FIVE,
            "J(e, k) counts work twice. Job k completes at C_k(sigma) + delta_e.",
        ),
    ),
    _claim(
        "Lemma 15",
        "With equal first lengths every sigma_e idles, and for the same time.",
        lambda terms: (
            statements.lemma_9(terms)
            and {terms.gap(job) for job in terms.emerging} == {terms.gap(terms.live)} != {0}
        ),
        equal_lengths,
    ),
    _claim(
        "Lemma 16",
        "With equal first lengths, if (2) holds then every emerging job is ahead of the kernel in "
        "an optimum.",
        statements.lemma_16,
        statements.barely_delayed_equal,
        (lambda terms: statements.lemma_16(terms, True), _SIX_FOR_FIVE, _SECOND),
    ),
    _claim(
        "Theorem 17",
        "With equal first lengths, sigma is optimal if (1) holds for the live job or (2) holds.",
        statements.theorem_17,
        statements.barely_delayed_equal,
        (lambda terms: statements.theorem_17(terms, True), _SIX_FOR_FIVE, _SECOND),
    ),
)
