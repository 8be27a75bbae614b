"""Each rule of a shop's schedule and of its certificates, with the words of its rejection."""

import pytest

from schedproof import Answer, Certificate, Instance, check
from schedproof.checker.answers import certified_bound
from schedproof.checker.evidence import RejectionError
from schedproof.model.instance import altered

build = Instance.from_columns
ROUTES = [[(0, 2), (1, 1)], [(0, 1), (1, 2)]]
SHOP = build("job-shop", operations=ROUTES, release=[1, 0], deadline=[None, 9])
OPEN, FLOW = altered(SHOP, "open-shop"), altered(SHOP, "permutation-flow-shop")
PIECES = {"1.1": (0, 1, 3), "1.2": (1, 3, 4), "2.1": (0, 0, 1), "2.2": (1, 1, 3)}


def judged(instance, pieces):
    return check(instance, Answer("feasible", None, pieces)).reason


@pytest.mark.parametrize(
    ("instance", "changes", "reason"),
    [
        (SHOP, {}, "the schedule reaches 4"),
        (SHOP, {"1.2": (1, "7/2", "9/2")}, "the schedule reaches 9/2"),
        (SHOP, {"1": (0, 5, 6)}, "unknown job: the instance has no operation '1'; its first is"),
        (SHOP, {"1.2": None}, "missing job: operation '1.2' never runs"),
        (SHOP, {"1.2": (2, 3, 4)}, "machine: operation '1.2' is on machine 2, outside 0 to 1"),
        (SHOP, {"1.2": (0, 3, 4)}, "machine: operation '1.2' cannot run on machine 0"),
        (SHOP, {"1.2": (1, 4, 3)}, "piece: operation '1.2' ends at 3, before its start 4"),
        (SHOP, {"1.2": (1, 3, "7/2")}, "work: operation '1.2' gets 1/2 of work, but needs 1"),
        (SHOP, {"2.2": (1, 2, 4)}, "overlap: operation '1.2' starts at 3 on machine 1, while"),
        (SHOP, {"2.2": (1, 8, 10)}, "deadline: operation '2.2' ends at 10, after 9"),
        (SHOP, {"1.1": (0, 4, 6)}, "precedence: operation '1.2' starts at 3, but must wait for"),
        (OPEN, {"1.1": (0, 4, 6)}, "the schedule reaches 6"),
        (
            OPEN,
            {"1.1": (0, 2, 4)},
            "overlap: operation '1.2' starts at 3, while operation '1.1' of",
        ),
        (OPEN, {"1.2": (1, 0, 1)}, "release: operation '1.2' starts at 0, before 1"),
        (SHOP, {"2.2": (1, 4, 6)}, "the schedule reaches 6"),
        (FLOW, {"2.2": (1, 4, 6)}, "permutation: job '1' follows job '2' on machine 0, but prec"),
    ],
)
def test_a_changed_schedule(instance, changes, reason):
    pieces = [(name, *piece) for name, piece in (PIECES | changes).items() if piece]
    assert judged(instance, pieces).startswith(reason)


def test_machines_may_be_left_out_only_where_there_is_no_choice():
    unnamed = [(name, None, start, end) for name, (_, start, end) in PIECES.items()]
    assert judged(SHOP, unnamed).startswith("the schedule reaches 4")
    for instance in (build("R||Cmax", durations=[[1, 1]]), build("P2||sum Cj", duration=[1])):
        assert judged(instance, [("1", None, 0, 1)]) == "machine: job '1' names no machine"


def test_a_project_has_loads_and_no_machines():
    plan = build("project", duration=[2, 2], demands=[[1, 2], [0, 2]], capacities=[1, 3])
    assert "but a project has none" in judged(plan, [("1", 0, 0, 2), ("2", 0, 2, 4)])
    assert judged(plan, [("1", None, 0, 2), ("2", None, 1, 3)]) == (
        "capacity: job '2' raises the load of resource 1 to 4 at time 1, above the capacity 3"
    )


ENDS = build("1||sum wjCj", duration=[2, 1, 0], weight=[1, 1, 0])
LATE = build("1||sum Uj", duration=[2, 2, 3, 5], due=[2, 3, 4, 4])
PLAIN = build("F2||Cmax", operations=ROUTES)
LONG = build("F|prmu|Cmax", operations=[[*enumerate(p)] for p in ((4, 1, 1, 4), (1, 4, 4, 1))])
JOHNSON = {"steps": [0, 1], "jobs": ["2", "1"]}
BUSY = {"resource": 0, "jobs": ["2", "1"], "shares": [2, 2], "parts": 2}


@pytest.mark.parametrize(
    ("instance", "kind", "fields", "expected"),
    [
        (ENDS, "smith-order", {"jobs": ["2", "1"]}, 4),
        (ENDS, "smith-order", {"jobs": []}, 3),
        (ENDS, "smith-order", {"jobs": ["1", "2"]}, "job '2' comes before job '1'"),
        (ENDS, "smith-order", {"jobs": ["1", "3", "2"]}, "only jobs that take time"),
        (LATE, "smith-order", {"jobs": ["1"]}, "is for another objective"),
        (altered(ENDS, "P||sum wjCj", machines=2), "smith-order", {"jobs": []}, "on one machine"),
        (ENDS, "single-job", {"job": "1"}, "the objective is a sum"),
        (ENDS, "earliest-ends", {}, 3),
        (ENDS, "subsets", {"sets": [1, 2, 3, 7]}, 4),
        (ENDS, "subsets", {"sets": [8]}, "expected numbers from 1 to 7"),
        (build("1||sum Cj", duration=[1] * 53), "subsets", {"sets": []}, "at most 52 jobs"),
        (LATE, "late-jobs", {"jobs": ["2", "3"], "limits": [[3, 2], [4, 3]]}, 3),
        (LATE, "late-jobs", {"jobs": ["2", "3"], "limits": [[3, 2]]}, "no limit covers job '3'"),
        (LATE, "late-jobs", {"jobs": ["2", "3"], "limits": [[4, 2]]}, "leaves room"),
        (LATE, "late-jobs", {"jobs": [], "limits": [[4, 3], [3, 3]]}, "may fall"),
        (LATE, "late-jobs", {"jobs": [], "limits": [[3, 3], [4, 2]]}, "may fall"),
        (LATE, "late-jobs", {"jobs": [], "limits": [[-1, 1]]}, "from the first release on"),
        (LATE, "late-jobs", {"jobs": [], "limits": [["7/2", 2]]}, "on the grid"),
        (LATE, "late-jobs", {"jobs": ["4"], "limits": [[4, 5]]}, "alone are on time"),
        (PLAIN, "johnson-order", JOHNSON, 4),
        (PLAIN, "johnson-order", JOHNSON | {"jobs": ["1", "2"]}, "job '2' comes before job '1'"),
        (PLAIN, "johnson-order", JOHNSON | {"steps": [1, 0]}, "two rising numbers from 0 to 1"),
        (OPEN, "johnson-order", JOHNSON, "the same machines in order"),
        (altered(PLAIN, tail=[0, "-inf"]), "johnson-order", JOHNSON, "that all count"),
        (LONG, "johnson-order", {"steps": [0, 3], "jobs": ["2", "1"]}, 14),
        (altered(LONG, "job-shop"), "johnson-order", JOHNSON | {"steps": [0, 3]}, "lie between"),
        (ENDS, "busy-times", BUSY, 4),
        (ENDS, "busy-times", BUSY | {"shares": [1, 2]}, 4),
        (ENDS, "busy-times", BUSY | {"shares": [0, 2]}, "'1' has more weight per work"),
        (ENDS, "busy-times", BUSY | {"shares": [3, 2]}, "from 0 to a positive `parts`"),
        (ENDS, "busy-times", BUSY | {"jobs": ["2", "3"]}, "must have work"),
        (LATE, "busy-times", BUSY, "is for weighted ends or weighted tardiness"),
        (PLAIN, "one-machine", {"resource": 0, "certificate": {"kind": "x"}}, "one for rpq"),
    ],
)
def test_a_certificate(instance, kind, fields, expected):
    certificate = Certificate(fields, kind=kind)
    if isinstance(expected, int):
        assert certified_bound(instance, certificate).bound == expected
    else:
        with pytest.raises(RejectionError, match=expected):
            certified_bound(instance, certificate)
