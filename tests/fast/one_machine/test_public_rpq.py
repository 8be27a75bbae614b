"""Every public RPQ file solves to its expected value, on both engines."""

import csv

import pytest

from schedproof import read_all, schrage, solve
from schedproof.fast.engine.choice import forced_engine


def expected_rows(data, problem):
    with open(data / "rpq" / "expected.csv") as file:
        rows = list(csv.DictReader(file))
    assert {row["file"] for row in rows} == {
        f"{path.parent.name}/{path.name}" for path in (data / "rpq").glob("*/*")
    }
    for row in rows:
        instance = read_all(data / "rpq" / row["file"], problem)[int(row["instance"][5:] or 0)]
        assert len(instance) == int(row["jobs"])
        yield row, instance


@pytest.mark.parametrize("mode", ["interpreted", "compiled"])
@pytest.mark.parametrize(
    ("problem", "column"), [("rpq", "optimum"), ("preemptive-rpq", "preemptive")]
)
def test_optima(data, mode, problem, column):
    with forced_engine(mode):
        for row, instance in expected_rows(data, problem):
            answer = solve(instance)
            assert (answer.status, answer.objective) == ("optimal", int(row[f"computed_{column}"]))
            assert row[f"published_{column}"] in ("", str(answer.objective))


def test_schrage_gives_the_published_values(data):
    published = [pair for pair in expected_rows(data, "rpq") if pair[0]["published_schrage"]]
    assert len(published) > 20
    for row, instance in published:
        assert schrage(instance).objective == int(row["published_schrage"]), row
