"""Answers, bounds and tightenings as JSON: each field is written, read, and held to its type."""

import json

import pytest

from schedproof import Answer, Bounds, InputError, Tightening, to_json
from schedproof.formats.json.answers import answer_from_json, answer_text
from schedproof.formats.json.bounds import result_from_json

PIECE = {"job": "a", "start": 1, "end": "5/2"}
WINDOW = {"id": "a", "release": 1, "tail": 2}


@pytest.mark.parametrize(
    ("result", "record"),
    [
        (Answer("unknown"), {"status": "unknown"}),
        (
            Answer("feasible", 3, [("a", None, 1, 2.5)], lower_bound=2),
            {"status": "feasible", "objective": 3, "lower_bound": 2, "schedule": [PIECE]},
        ),
        (
            Answer("feasible", None, [("a", 4, 1, 2.5)], problem="rpq"),
            {"status": "feasible", "problem": "rpq", "schedule": [PIECE | {"machine": 4}]},
        ),
        (Bounds(2), {"bound": 2, "bounds": {}, "certificates": {}}),
        (Tightening("infeasible"), {"status": "infeasible", "jobs": []}),
        (
            Tightening("tightened", [("a", 1, 2)], 9),
            {"status": "tightened", "upper_bound": 9, "jobs": [WINDOW]},
        ),
    ],
)
def test_each_field(result, record):
    assert to_json(result) == record | {"format": 1}
    assert result_from_json(record) == result


@pytest.mark.parametrize("certificate", [None, {"kind": "x", "inner": {"steps": [1]}}])
@pytest.mark.parametrize("count", [None, 1001])
def test_a_long_answer_is_written_in_parts_that_make_the_same_line(count, certificate):
    answer = Answer("feasible", 1, count and [(k, 0, k, k + 1) for k in range(count)], certificate)
    assert "".join(answer_text(answer)) == json.dumps(to_json(answer)) + "\n"


def feasible(*pieces):
    return {"status": "feasible", "schedule": list(pieces)}


@pytest.mark.parametrize(
    ("record", "message"),
    [
        (3, "expected an answer as a JSON object"),
        ({"status": "unknown", "problem": "nonsense"}, "unknown problem"),
        ({"bound": 1, "problem": "nonsense"}, "unknown problem"),
        ({"bounds": {}}, "bound: missing"),
        (feasible(PIECE, ["a", 0, 1, 2]), "piece 2: expected a piece as a JSON object"),
        (feasible(PIECE | {"machine": 0, "speed": 2}), "piece 1: unknown field 'speed'"),
        (feasible(PIECE | {"speed": 2}), "piece 1: unknown field 'speed'"),
        *((feasible(PIECE | {name: None}), f"piece 1: {name}: missing") for name in PIECE),
        ({"status": "tightened", "jobs": [WINDOW, {}]}, "job 2: id: missing"),
        (feasible(PIECE | {"start": "1/1031"}), "schedule: the common denominator"),
        (feasible(PIECE | {"end": "1/1031"}), "schedule: the common denominator"),
        (feasible() | {"certificate": {"x": ["1/1031"]}}, "certificate: the common denominator"),
    ],
)
def test_what_is_refused(record, message, monkeypatch):
    monkeypatch.setattr("schedproof.model.scaling._MAX_SCALE_BITS", 10)
    with pytest.raises(InputError, match=message):
        result_from_json(record)


def test_a_later_format_is_no_answer_and_the_status_may_tell_the_kind():
    with pytest.raises(InputError, match="reads format 1"):
        answer_from_json({"status": "unknown", "format": 2})
    assert result_from_json({"status": "tightened"}) == Tightening("tightened")
