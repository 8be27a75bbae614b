"""The layers and the proof steps for precedence delays, each on a case written out in full."""

import pytest

from schedproof import Certificate
from schedproof.checker.answers import certified_bound
from schedproof.checker.evidence import RejectionError
from schedproof.model.instance import altered
from schedproof.testing.families.delays import lettered

CHAIN = lettered("unit-delays", "ab bc cd", e=3)
FORK = lettered("unit-delays", "ac ad bc bd")


def layers(instance, *groups):
    return certified_bound(instance, Certificate(kind="layers", layers=list(map(list, groups))))


def tree(instance, bound, *steps):
    return certified_bound(instance, Certificate(kind="proof-tree", bound=bound, steps=steps))


@pytest.mark.parametrize(
    ("instance", "groups", "bound"),
    [
        (CHAIN, "a b c d", 9),
        (CHAIN, "abcde", 7),
        (CHAIN, "ab cd", 7),
        (CHAIN, "c d", 7),
        (altered(CHAIN, "preemptive-unit-delays"), "a b c d", 7),
        (altered(CHAIN, "preemptive-unit-delays"), "b c", 3),
        (altered(CHAIN, "preemptive-unit-delays"), "e", 7),
        (FORK, "ab cd", 5),
        (altered(FORK, release=[1, 1, 0, 0]), "ab cd", 6),
        (altered(FORK, release=[1, 0, 1, 1]), "ab cd", 5),
        (altered(FORK, tail=[0, 0, 1, 1]), "ab cd", 6),
        (altered(FORK, tail=[1, 1, 1, 0]), "ab cd", 5),
        (lettered("unit-delays", "ab0 ab"), "a b", 3),
        (altered(FORK, "delays", release=["1/2", 1, 0, 0], tail=[0, 0, "1/2", 1]), "ab cd", 5),
    ],
)
def test_layers_prove(instance, groups, bound):
    assert layers(instance, *groups.split()).bound == bound


def test_layers_say_why():
    assert layers(CHAIN, *"abcd").reason == (
        "a chain of 4 layers of jobs forces 3 waits of one unit, with 1 other job to fill one "
        "each, so the machine idles for at least 2 beside its 7 of work"
    )


@pytest.mark.parametrize(
    ("instance", "groups", "message"),
    [
        (CHAIN, ["a", "c"], "from job a in layer 1 to job c in layer 2"),
        (CHAIN, ["b", "a"], "from job b in layer 1 to job a"),
        (CHAIN, ["a", "b", "ce"], "from job b in layer 2 to job e in layer 3"),
        (CHAIN, ["ae", "b"], "from job e"),
        (lettered("unit-delays", "ac ac ad bc"), ["ab", "cd"], "from job b in layer 1 to job d"),
        (lettered("unit-delays", "ab0"), ["a", "b"], "no arc of delay 1"),
        (altered(FORK, "delays", precedences=[("a", "c", "1/2")]), ["a", "c"], "no arc of delay 1"),
        (CHAIN, ["a", "ab"], "layer 2: job 'a' is in layer 1 too"),
        (CHAIN, ["a", ""], "layer 2: names no job"),
        (CHAIN, ["z"], "no job 'z'"),
        (CHAIN, [], "names no layer"),
        (lettered("delays", "ab bc", a=0, b=0, c=0, d=2), "abc", "duration of 0"),
        (altered(FORK, "delays", tail=[0, 0, -1, 0]), ["ab", "cd"], "negative tail"),
        (altered(FORK, "delays", tail=[0, 0, "-inf", 0]), ["ab", "cd"], "negative tail"),
    ],
)
def test_layers_are_rejected(instance, groups, message):
    with pytest.raises(RejectionError, match=message):
        layers(instance, *groups)


# The optimum is 8. Below that, a and b lie in [0, 3] and [0, 4], and c in [5, 7].
JOIN = lettered("delays", "ac3 bc2", a=2, b=3)
# Here the optimum is 9, and job z takes no time.
SPREAD = lettered("delays", "az1 zb2 zc2", a=1, b=2, c=3, z=0)


@pytest.mark.parametrize(
    ("instance", "bound", "steps"),
    [
        (JOIN, 6, [["empty", "c"]]),
        (JOIN, 8, [["overload", 0, 4]]),
        (JOIN, 8, [["follows", "c", 0, 2], ["empty", "c"]]),
        (
            JOIN,
            8,
            [
                ["order", "a", "b"],
                ["follows", "b", 0, 0],
                ["empty", "b"],
                ["follows", "a", 0, 0],
                ["empty", "a"],
            ],
        ),
        (JOIN, 8, [["split", "a", 0, 4], ["empty", "a"], ["empty", "a"]]),
        (SPREAD, 9, [["precedes", "a", 8, 3], ["empty", "a"]]),
        (SPREAD, 9, [["precedes", "z", 8, 2], ["empty", "z"]]),
        (altered(JOIN, tail=[0, 0, "1/2"]), "17/2", [["follows", "c", 0, 2], ["empty", "c"]]),
    ],
)
def test_steps_prove(instance, bound, steps):
    assert str(tree(instance, bound, *steps).bound) == str(bound)


@pytest.mark.parametrize(
    ("instance", "bound", "steps", "message"),
    [
        (JOIN, 7, [["empty", "c"]], r"step 1 \(empty\): for job 'c', its work fits in \[5, 6\]"),
        (JOIN, 7, [["empty", "a"]], r"fits in \[0, 2\]"),
        (JOIN, 9, [["follows", "c", 0, 2], ["empty", "c"]], r"fits in \[7, 8\]"),
        (JOIN, 8, [["follows", "c", 0, 3], ["empty", "c"]], r"fits in \[5, 7\]"),
        (JOIN, 8, [["follows", "c", 0, 4]], "no job with a lag of 4 or more opens from 0"),
        (JOIN, 8, [["follows", "c", 1, 0]], "no job with a lag of 0 or more opens from 1"),
        (JOIN, 8, [["follows", "a", 0, 0]], "no job with a lag"),
        (SPREAD, 10, [["precedes", "a", 9, 3], ["empty", "a"]], r"fits in \[0, 1\]"),
        (SPREAD, 9, [["precedes", "a", 8, 4]], "no job with a lag of 4 or more closes by 8"),
        (SPREAD, 9, [["precedes", "z", 7, 0]], "closes by 7"),
        (JOIN, 8, [["order", "a", "b"], ["overload", 0, 4]], "open branch: 1 left after step 2"),
        (
            JOIN,
            8,
            [["order", "a", "b"], ["overload", 0, 4], ["follows", "b", 0, 0]],
            "step 3 .* no job",
        ),
        (
            JOIN,
            9,
            [["order", "b", "a"], ["follows", "a", 0, 0], ["empty", "a"], ["empty", "a"]],
            "step 4 .* fits",
        ),
        (JOIN, 9, [["order", "c", "a"], ["follows", "c", 0, 0], ["empty", "c"]], "step 2"),
        (JOIN, 8, [["order", "a", "a"]], "two different jobs"),
        (SPREAD, 9, [["order", "z", "a"]], "positive duration"),
        (SPREAD, 9, [["order", "a", "z"]], "positive duration"),
        (JOIN, 6, [["empty", "c"], ["empty", "c"]], "step 2: follows the end"),
        (JOIN, 6, [["empty"]], "expected 2 entries"),
        (JOIN, 6, [[]], "must begin with one of overload, .*, empty"),
        (JOIN, 6, [], "open branch"),
    ],
)
def test_steps_are_rejected(instance, bound, steps, message):
    with pytest.raises(RejectionError, match=message):
        tree(instance, bound, *steps)
