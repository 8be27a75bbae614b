"""Shops and projects in a picture, in the terminal, in a notebook, and under --explain."""

import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

from schedproof import Answer, InputError, Instance, Job, plots
from schedproof.checker.answers import schedule_value
from schedproof.cli.chart import ASCII, chart_lines
from schedproof.cli.explanation import explain
from schedproof.display.jobs import job_colours
from schedproof.display.wording import heading, lateness, objective_name
from schedproof.model.certificate import Certificate
from schedproof.plots.marks import Marks, certificate_marks

ROUTES = {"a.1": [(0, 3), (1, 2)], "b": [(1, 1), (0, 2)]}
PIECES = [("a.1.1", 0, 0, 3), ("b.1", 1, 0, 1), ("a.1.2", 1, 3, 5), ("b.2", 0, 3, 5)]
PROJECT = Instance(
    "project",
    [Job("a", 2, demands=[2, 0]), Job("b", 1, demands=[1, 4]), Job("c", 2, demands=[3, 2])],
    capacities=[3, 8],
    precedences=[("b", "c")],
)
PLAN = [("a", None, 0, 2), ("b", None, 0, 1), ("c", None, 2, 4)]


def shop(problem="job-shop", **columns):
    jobs = [
        Job(name, operations=route, **{field: values[k] for field, values in columns.items()})
        for k, (name, route) in enumerate(ROUTES.items())
    ]
    return Instance(problem, jobs)


def answered(instance, pieces=PIECES):
    answer = Answer("feasible", 0, pieces)
    return replace(answer, objective=schedule_value(instance, answer.schedule), instance=instance)


LATE = answered(shop("J||sum Tj", due=[6, 2]))


def boxes(ax, name):
    found = [artist for artist in ax.get_children() if artist.get_gid() == name]
    return [
        (*path.get_extents().intervalx, to_hex(shade))
        for one in found
        for path, shade in zip(one.get_paths(), list(one.get_facecolor()) * 9 or [(0, 0, 0)] * 9)  # noqa: B905
    ]


@pytest.fixture
def ax():
    return Figure().subplots()


def labels(ax):
    return [label.get_text() for label in ax.get_yticklabels()]


@pytest.mark.parametrize("pieces", [PIECES, [(job, None, a, b) for job, _, a, b in PIECES]])
def test_a_shop_has_a_row_a_machine_and_a_colour_a_job(ax, pieces):
    plots.plot(answered(shop(), pieces), ax)
    a, b = job_colours(shop()).values()
    assert boxes(ax, "pieces") == [(0, 3, a), (3, 5, b), (0, 1, b), (3, 5, a)]
    assert labels(ax) == ["machine 0", "machine 1", "a.1", "b"]
    assert {"M0", "M1", "a.1", "b"} <= {text.get_text() for text in ax.texts}
    assert not boxes(ax, "late") + boxes(ax, "unscheduled")


def test_a_hundred_jobs_get_a_hundred_colours():
    instance = Instance("job-shop", [Job(k, operations=[(0, 1)]) for k in range(100)])
    assert len(set(job_colours(instance).values())) == 100


def test_a_wrong_schedule_is_drawn_as_it_is(ax):
    wrong = Answer("feasible", 1, [("b.3", None, 0, 1), ("b.²", None, 0, 1), ("b.1", None, 1, 2)])
    assert labels(plots.plot(wrong, ax, instance=shop()))[2:] == ["a.1", "b", "b.3", "b.²"]


@pytest.mark.parametrize(
    ("problem", "columns", "name"),
    [
        ("J||Lmax", {}, "maximum lateness"),
        ("J||Tmax", {}, "maximum tardiness"),
        ("J||sum Tj", {}, "total tardiness"),
        ("J||sum wjTj", {"weight": [1, 2]}, "total weighted tardiness"),
        ("O||sum Uj", {}, "number of late jobs"),
        ("J||sum wjUj", {"weight": ["1/2", "1/2"]}, "weighted number of late jobs"),
    ],
)
def test_due_dates_and_late_jobs(ax, problem, columns, name):
    answer = answered(shop(problem, due=[5, 2], **columns))
    assert objective_name(answer.instance) == name
    assert lateness(answer.instance, answer) == "Late, 1 of 2 jobs: b by 3."
    assert [box[:2] for box in boxes(plots.plot(answer, ax), "late")] == [(2, 5)]
    assert [list(line.get_xdata()) for line in ax.lines if line.get_gid() == "due"] == [[5, 2]]


def test_the_other_names():
    assert objective_name(shop()) == "makespan"
    assert objective_name(shop("J||sum Cj")) == "total completion time"
    assert objective_name(shop("J||sum wjCj", weight=[0, 1])) == "total weighted completion time"
    assert heading(shop()).endswith("2 jobs on 2 machines")
    assert heading(PROJECT).endswith("3 jobs on 2 resources")
    assert lateness(shop(), answered(shop())) is None
    with pytest.raises(InputError, match="no cost curves"):
        plots.plot_costs(LATE)


@pytest.mark.parametrize("draw", [plots.plot, plots.plot_load])
def test_a_project_has_a_band_a_resource(ax, draw):
    draw(answered(PROJECT, PLAN), ax)
    assert labels(ax)[:2] == ["resource 0\ncapacity 3", "resource 1\ncapacity 8"]
    bands = [one for one in ax.collections if one.get_gid() == "demands"]
    limits = [line.get_ydata()[0] for line in ax.lines if line.get_gid() == "capacity"]
    for band, limit, capacity, work in zip(bands, limits, (3, 8), (11, 8), strict=True):
        shapes = [path.get_extents() for path in band.get_paths()]
        unit = (max(shape.y1 for shape in shapes) - limit) / capacity
        assert sum(shape.width * shape.height for shape in shapes) == pytest.approx(work * unit)


def test_nogoods_mark_the_operations_that_the_hints_use_most(ax, monkeypatch):
    proof = Certificate(
        kind="nogoods",
        arcs=[["precedence", "b.1", "b.2"], ["before", "a.1.1", "b.2"]],
        rules=[["timetable", 0, "a.1.2", 0, 1]],
        hints=[[2, 3, 0], [-1, 3, 4]],
    )
    answer = replace(answered(shop()), certificate=proof)
    marks = certificate_marks(shop(), answer)
    assert marks == Marks({"a.1", "b"}, (), {"a.1.1", "b.2"})
    monkeypatch.setattr("schedproof.plots.scene.certified_bound", lambda *_: (5, "it is so"))
    assert [box[:2] for box in boxes(plots.plot(answer, ax), "outlines")] == [(0, 3), (3, 5)] * 2
    assert chart_lines(shop(), answer, 32, ASCII)[2:4] == [
        "a.1       ############========",
        "b         ====........########",
    ]


def test_the_terminal_shows_missed_dates_and_loads():
    plain = chart_lines(LATE.instance, LATE, 36, ASCII)
    assert plain == [
        "machine 0 |a.1________|b______|",
        "machine 1 |b__        |a.1____|",
        "a.1       ====================    ]",
        "b         ====....!...========",
        "          0                       6",
        "          = runs  . waits  ] due  ! due, and missed",
    ]
    coloured = chart_lines(LATE.instance, LATE, 36, ASCII, in_colour=True)
    assert plain == [re.sub(r"\x1b\[[\d;]+m", "", line) for line in coloured] != coloured
    assert chart_lines(PROJECT, answered(PROJECT, PLAN), 33, ASCII)[:2] == [
        "resource 0 #####66666##########",
        "resource 1 55555     2222222222",
    ]


def test_a_notebook_shows_colours_late_work_and_loads():
    page = ElementTree.fromstring(f"<body>{LATE._repr_html_()}</body>")
    a, b = job_colours(shop()).values()
    assert [box.get("fill") for box in page.iter("rect")] == [a, b, a, b]
    assert len(page.findall(".//path[@class='late']")) == 1
    assert {"Late, 1 of 2 jobs: b by 3.", "operation", "b.2: 3 to 5, due 2"} <= {*page.itertext()}
    page = ElementTree.fromstring(f"<body>{answered(PROJECT, PLAN)._repr_html_()}</body>")
    assert "resource 1: at most 4 in use, of 8" in page.itertext()


def test_explain_gives_the_bottleneck_and_a_critical_chain():
    busy, chain = explain(shop(), answered(shop()))[-2:]
    assert busy.endswith("from 0 to 5, the busiest first: machine 0 100%, machine 1 60%.")
    assert chain.endswith("from 0 to 5: a.1.1, a.1.2.")
    assert explain(shop(tail=[0, 1]), answered(shop()))[-1].endswith(": a.1.1, b.2.")
    busy, chain = explain(PROJECT, answered(PROJECT, PLAN))[-2:]
    assert busy.endswith("resource 0 91%, resource 1 25%.")
    assert chain.endswith("from 0 to 4: a, c.")
    assert "Critical" not in "".join(explain(LATE.instance, LATE))
