"""Pictures, the chart in the terminal, and the display in a notebook."""

import os
import pickle
import subprocess
import sys
from itertools import pairwise
from xml.etree import ElementTree

import pytest
from matplotlib import rc_context
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

from schedproof import Answer, InputError, Instance, Job, plots, read, solve, to_json
from schedproof.catalog.parts import parts_of
from schedproof.cli.chart import ASCII, chart_lines
from schedproof.display.jobs import is_shop
from schedproof.model.problems.registry import all_problems
from schedproof.plots.canvas import DARK
from schedproof.plots.marks import MARKERS, certificate_marks
from schedproof.testing.dice import SeededDice
from schedproof.testing.drafts import Shape
from schedproof.testing.generators import draw_instance

JOBS = [Job("a", 2, tail=1), Job("b", 1, release=1, tail=5), Job("c", 1, release=2, deadline=6)]
SMALL = Instance("preemptive-deadlines", JOBS)
# These concern every job alike, or may have no step that names one.
UNMARKED = {"prices", "trivial", "earliest-ends", "smith-order", "johnson-order", "subsets"}
UNMARKED |= {"proof-tree", "nogoods"}
NAMES = ["$\\frac$", "<b>&amp;", "[red]x[/]", "\x1b[2J\ud800", "垫 👍"]
ODDLY_NAMED = Instance("rpq", [Job(name, 1) for name in NAMES])


@pytest.fixture
def ax():
    return Figure().subplots()


def drawn(ax, name):
    return [artist for artist in ax.get_children() if artist.get_gid() == name]


def spans(collection):
    return [tuple(path.get_extents().intervalx) for path in collection.get_paths()]


def test_a_gantt_chart_shows_why_the_schedule_is_optimal(ax):
    assert plots.plot(solve(SMALL), ax) is ax
    (pieces,) = drawn(ax, "pieces")
    assert spans(pieces) == [(0, 1), (1, 2), (2, 3), (3, 4)]
    assert [to_hex(shade) == DARK for shade in pieces.get_facecolor()] == [0, 1, 0, 0]
    assert list(drawn(ax, "release")[0].get_xdata()) == [0, 1, 2]
    assert list(drawn(ax, "deadline")[0].get_xdata()) == [6]
    assert [spans(tails) for tails in drawn(ax, "tails")] == [[(3, 4)], [(2, 7)]]
    assert "No schedule beats 7, because job b" in ax.texts[-1].get_text()


def test_an_answer_remembers_its_instance_without_changing_its_value(ax):
    answer = solve(SMALL)
    copy = pickle.loads(pickle.dumps(answer))
    assert (answer.instance, copy.instance, copy, hash(copy)) == (SMALL, None, answer, hash(answer))
    assert not drawn(plots.plot(copy, ax), "release")
    assert drawn(plots.plot(copy, ax, instance=SMALL), "release")


def test_a_rejected_certificate_marks_nothing(ax):
    forged = {"kind": "window", "start": 0, "end": 9, "bound": 7}
    plots.plot(Answer("optimal", 7, solve(SMALL).schedule, forged), ax, instance=SMALL)
    assert DARK not in map(to_hex, drawn(ax, "pieces")[0].get_facecolor())
    assert "rejected" in ax.texts[-1].get_text()


@pytest.mark.parametrize("problem", all_problems(), ids=lambda problem: problem.name)
def test_every_problem_is_drawn_and_every_kind_of_certificate_is_marked(problem, ax):
    assert set(parts_of(problem).checker().certificates) <= set(MARKERS)
    for seed in range(12):
        instance = draw_instance(SeededDice(str(seed)), problem, Shape(1, 5, 6, 9))
        answer = solve(instance)
        marked = certificate_marks(instance, answer).jobs
        assert marked <= set(instance.ids)
        assert marked or answer.certificate.kind in UNMARKED
        assert bool(chart_lines(instance, answer, 80, ASCII)) == bool(answer.schedule)
        if seed < 2:
            ax.clear()
            plots.plot(answer, ax)
            work = sum(len(boxes.get_paths()) for boxes in drawn(ax, "work"))
            assert work == len(answer.schedule or ())
            assert len(drawn(ax, "arc")) == len(instance.precedences) * bool(work)
            if problem.parsed.objective != "cmax" and not is_shop(instance):
                (runs,) = drawn(plots.plot_costs(answer, ax), "runs")
                assert len(runs.get_paths()) == work


@pytest.mark.parametrize(("release", "duration"), [(10**30, 1), (0, 10**400), (0, "1e-400")])
def test_times_beyond_floats_stay_apart(ax, release, duration):
    jobs = [Job(name, duration, release=release) for name in "ab"]
    (left, middle), (_, right) = spans(
        drawn(plots.plot(solve(Instance("rpq", jobs)), ax), "pieces")[0]
    )
    assert middle - left == pytest.approx(right - middle)
    assert right - left > 0.9 * (ax.get_xlim()[1] - ax.get_xlim()[0])


def test_very_many_jobs_are_sampled(ax):
    plots.plot(solve(Instance.from_columns("preemptive-rpq", duration=[1] * 6000)), ax)
    assert spans(drawn(ax, "pieces")[0]) == [(0, 6000)]
    assert "2000 of\n6000 jobs" in ax.get_yticklabels()[-1].get_text()


def test_a_counterexample_puts_theirs_above_ours_and_hides_no_overlap():
    theirs = Answer("optimal", 3, [("a", 0, 0, 2), ("b", 0, 1, 2), ("nobody", -1, 5, 4)])
    above, below = plots.plot_counterexample(SMALL, theirs, solve(SMALL), reason="overlap").axes
    assert above.get_title("left").startswith("Theirs")
    assert above.get_position().y0 > below.get_position().y1
    assert above.get_xlim() == below.get_xlim()
    _, first, second = (path.get_extents() for path in drawn(above, "pieces")[0].get_paths())
    assert first.y1 == pytest.approx(second.y0)
    assert spans(drawn(above, "unscheduled")[0]) == [(2, 3)]
    assert "no answer" in plots.plot_counterexample(SMALL, None, solve(SMALL)).axes[0].get_title(
        "left"
    )


def test_the_load_counts_busy_machines(ax):
    instance = Instance("unit-deadlines", [Job(name) for name in "abc"], machines=2)
    (load,) = drawn(plots.plot_load(solve(instance), ax), "load")
    inside = load.get_paths()[0].contains_point
    assert [inside(point) for point in [(0.5, 1.5), (1.5, 1.5), (1.5, 0.5)]] == [True, False, True]


@pytest.mark.parametrize("count", [5, 70])
def test_the_rates_of_jpps_add_up_to_the_work(ax, count):
    jobs = [Job(k, 1 + k % 4, release=k // 2, tail=k % 3, demand=1 + k % 2) for k in range(count)]
    (rates,) = drawn(plots.plot_jpps(Instance("cumulative", jobs, machines=3), ax), "rates")
    boxes = [path.get_extents() for path in rates.get_paths()]
    work = sum(job.duration * job.demand for job in jobs)
    assert sum(box.width * box.height for box in boxes) == pytest.approx(work)
    assert max(box.y1 for box in boxes) == pytest.approx(3)
    assert DARK in map(to_hex, rates.get_facecolor())


def test_the_areas_under_position_costs_add_up_to_the_objective(ax):
    jobs = [Job("a", 3, early=2, late=1), Job("b", 2, early=1, late=4)]
    instance = Instance("common-due-date", jobs, due=4)
    answer = solve(instance)
    (runs,) = drawn(plots.plot_costs(answer, ax), "runs")
    area = sum(
        (right - left) * (low + high) / 2
        for line in runs.get_segments()
        for (left, low), (right, high) in pairwise(line)
    )
    assert area == pytest.approx(float(answer.objective))
    ax.clear()
    (runs,) = drawn(plots.plot_costs(answer, ax, priced=True), "runs")
    assert max(height for line in runs.get_segments() for _, height in line) == pytest.approx(0)
    ax.clear()
    curve = plots.plot_due_date_curve(instance, ax).lines[0].get_ydata()
    assert min(curve) == pytest.approx(float(answer.objective), rel=1e-3)
    with pytest.raises(InputError, match="no cost curves"):
        plots.plot_costs(solve(SMALL), ax)


@pytest.mark.parametrize(
    ("name", "start"), [("a.PNG", b"\x89PNG"), ("a.pdf", b"%PDF"), ("a.svg", b"<?xml")]
)
def test_gantt_keeps_job_names_as_text(cli, save, tmp_path, name, start):
    result = cli("solve", save("a.json", to_json(ODDLY_NAMED)), "--gantt", tmp_path / name)
    assert (result.code, result.err) == (0, "")
    assert "[red]x[/]" in result.out
    assert "\x1b" not in result.out
    assert (tmp_path / name).read_bytes().startswith(start)
    if name == "a.svg":
        words = set(ElementTree.parse(tmp_path / name).getroot().itertext())
        assert {*NAMES[:3], "\\x1b[2J\\ud800", NAMES[4]} <= words


@pytest.mark.parametrize(
    "settings", [{"text.usetex": True}, {"text.color": "white", "font.size": 40, "figure.dpi": 9}]
)
def test_the_users_settings_do_not_reach_gantt(cli, save, tmp_path, settings):
    instance = save(
        "a.json", to_json(Instance("delays", ODDLY_NAMED.jobs, precedences=[NAMES[:2]]))
    )
    cli("solve", instance, "--gantt", tmp_path / "a.svg")
    with rc_context(settings):
        assert cli("solve", instance, "--gantt", tmp_path / "b.svg").code == 0
    assert (tmp_path / "a.svg").read_bytes() == (tmp_path / "b.svg").read_bytes()


def test_no_picture_calls_latex(monkeypatch, tmp_path):
    monkeypatch.setattr("matplotlib.texmanager.TexManager.__new__", pytest.fail)
    chain = solve(Instance("delays", ODDLY_NAMED.jobs, precedences=[NAMES[:2]]))
    dated = Instance("common-due-date", [Job(NAMES[0], 3, early=2, late=1)], due=4)
    with rc_context({"text.usetex": True}):
        axes = Figure(layout="constrained", figsize=(9, 20)).subplots(5)
        plots.plot(chain, axes[0])
        plots.plot_load(chain, axes[1])
        plots.plot_costs(solve(dated), axes[2])
        plots.plot_due_date_curve(dated, axes[3])
        plots.plot_jpps(Instance("cumulative", ODDLY_NAMED.jobs), axes[4])
        plots.save_figure(axes[0].figure, tmp_path / "a.svg")
    assert NAMES[0] in (tmp_path / "a.svg").read_text()


@pytest.mark.slow
def test_a_backend_that_is_not_installed_does_not_stop_gantt(root, tmp_path):
    command = "solve", root / "examples" / "deadlines.json", "--gantt", tmp_path / "a.svg"
    environment = os.environ | {"MPLBACKEND": "inline-of-some-notebook"}
    subprocess.run([sys.executable, "-m", "schedproof", *command], env=environment, check=True)
    assert (tmp_path / "a.svg").exists()


def test_the_pictures_of_a_batch_are_numbered(cli, tmp_path):
    lines = '{"problem": "rpq", "jobs": []}\n'
    lines += '{"problem": "deadlines", "jobs": [{"duration": 2, "deadline": 1}]}'
    assert cli("solve", "-", "--gantt", tmp_path / "a.svg", stdin=lines).code == 0
    assert "0 jobs" in (tmp_path / "a.svg").read_text()
    assert "Infeasible" in (tmp_path / "a-2.svg").read_text()


def test_the_chart_in_the_terminal(cli, root):
    assert chart_lines(SMALL, solve(SMALL), 40, ASCII) == [
        "machine 0 |a__|b__|a__|c__|",
        "a         ====....====----",
        "b             ####--------------------",
        "c                 ....====        ]",
        "          0                           7",
        "          # runs, in the certificate  = runs  . waits  - tail  ] deadline",
    ]
    assert "█" in cli("solve", root / "examples" / "deadlines.json").out


def test_a_notebook_shows_an_answer(root):
    page = ElementTree.fromstring(f"<body>{solve(ODDLY_NAMED)._repr_html_()}</body>")
    assert "Optimal: makespan 5" in page.itertext()
    assert len(page.findall(".//rect")) == 5
    assert set(NAMES[:3]) <= {"".join(cell.itertext()) for cell in page.iter("td")}
    large = solve(Instance.from_columns("preemptive-rpq", duration=[1] * 2000))._repr_html_()
    assert "1984 more pieces" in large
    assert len(large) < 3000
    assert "cut" in solve(read(root / "examples" / "deadlines.json")).schedule._repr_html_()
