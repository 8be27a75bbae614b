"""An answer made ready for drawing, whether or not it is valid."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from schedproof.checker.answers import certified_bound
from schedproof.checker.evidence import RejectionError
from schedproof.display.jobs import by_job, due_date, job_colours, last_ends
from schedproof.display.wording import brief, heading, result, sentence
from schedproof.model.answer import Answer
from schedproof.model.instance import Instance
from schedproof.model.numbers import INFINITY, Infinity, Number
from schedproof.model.schedule import Piece
from schedproof.plots.canvas import DARK, LIGHT, Scale
from schedproof.plots.marks import Marks, certificate_marks

MOST_LANES, MOST_NAMED = 2000, 50


class Lane(NamedTuple):
    """One job's dates. `reach` is its end plus its tail, and `duration` is set if it never runs."""

    job: str
    release: Number | None = None
    deadline: Number | None = None
    due: Number | None = None
    end: Number | None = None
    reach: Number | None = None
    duration: Number | None = None


class Scene(NamedTuple):
    """`pieces` are sorted by start. `lanes` hold every job, or an even sample of very many.

    In a shop the pieces are named for their jobs, which have `colours`. The certificate's pieces
    are then `outlined`, where elsewhere its jobs are `dark`.
    """

    instance: Instance | None
    pieces: list[Piece]
    lanes: list[Lane]
    jobs: int
    marks: Marks
    makespan: Number | None
    title: str
    reason: str
    colours: Mapping[str, str]
    outlined: frozenset[Piece]

    @property
    def dark(self) -> frozenset[str]:
        return frozenset() if self.colours else self.marks.jobs

    def shade(self, job: str, plain: str = LIGHT) -> str:
        return DARK if job in self.dark else self.colours.get(job, plain)


def scene_of(answer: Answer, instance: Instance | None, reason: str | None = None) -> Scene:
    """Gather what there is to draw. A `reason` vouches that the checker has accepted the answer."""
    marks = Marks()
    if instance is not None and answer.certificate is not None:
        try:
            if reason is None:
                bound, why = certified_bound(instance, answer.certificate)
                claim = "exists" if bound == INFINITY else f"beats {brief(bound)}"
                reason = f"no schedule {claim}, because {why}"
            marks = certificate_marks(instance, answer)
        except RejectionError as rejection:
            reason = f"the certificate is rejected: {rejection}"
    named = sorted(answer.schedule or (), key=lambda piece: piece.start)
    pieces, colours = by_job(instance, named), job_colours(instance)
    pairs = zip(named, pieces, strict=True) if colours else ()
    outlined = frozenset(piece for given, piece in pairs if marks.covers(given.job, piece.job))
    lanes, jobs = _lanes(instance, pieces, marks.jobs)
    title, makespan = result(instance, answer, False), None
    if instance is not None:
        title = f"{title}  —  {heading(instance)}"
        timed = instance.definition.parsed.objective == "cmax" and not instance.lateness
        makespan = answer.objective if timed else None
    if isinstance(makespan, Infinity):
        makespan = None
    because = sentence(reason) if reason else ""
    return Scene(instance, pieces, lanes, jobs, marks, makespan, title, because, colours, outlined)


def _lanes(
    instance: Instance | None, pieces: list[Piece], marked: frozenset[str]
) -> tuple[list[Lane], int]:
    """Order the jobs by first start, and those that never run by release.

    The jobs of a shop overlap throughout, so where they are named they keep their own order.
    """
    ends = last_ends(pieces)
    names, known = list(ends), dict[str, int]()
    if instance is not None:
        known = {name: index for index, name in enumerate(instance.ids)}
        release = instance.columns.release
        names += sorted((n for n in known if n not in ends), key=lambda n: release[known[n]])
        if instance.columns.routes and len(names) <= MOST_NAMED:
            names.sort(key=lambda name: known.get(name, len(known)))
    stride = max(1, -(-len(names) // MOST_LANES))
    few = marked if len(marked) <= MOST_LANES else frozenset()
    lanes = [
        _lane(instance, known[name], ends.get(name)) if instance and name in known else Lane(name)
        for row, name in enumerate(names)
        if row % stride == 0 or name in few
    ]
    return lanes, len(names)


def _lane(instance: Instance, job: int, end: Number | None) -> Lane:
    columns = instance.columns
    tail = columns.time(columns.tail[job]) if columns.counted[job] else None
    duration = columns.duration[job]
    if columns.durations:
        duration = min(value for value in columns.durations[job] if value is not None)
    return Lane(
        instance.ids[job],
        release=columns.time(columns.release[job])
        if "release" in instance.definition.fields
        else None,
        deadline=columns.time(columns.deadline[job]) if columns.has_deadline[job] else None,
        due=due_date(instance, job),
        end=end,
        reach=end + tail if end is not None and tail and due_date(instance, job) is None else None,
        duration=columns.time(duration) if end is None else None,
    )


def time_scale(scenes: Iterable[Scene]) -> Scale:
    """Show all the work, and those dates that are near enough to leave it readable."""
    work: list[Number] = []
    dates: list[Number | None] = [0]
    tails: list[Number | None] = []
    for scene in scenes:
        work += [time for piece in scene.pieces for time in piece[2:]]
        work += [time for span in scene.marks.spans for time in span]
        tails.append(scene.makespan)
        dates.append(None if scene.instance is None else scene.instance.due)
        for lane in scene.lanes:
            if lane.duration is not None:
                work += [lane.release or 0, (lane.release or 0) + lane.duration]
            dates += [lane.release, lane.deadline, lane.due]
            tails.append(lane.reach)
    low, high = min(work, default=0), max(work, default=0)
    span = high - low or 1
    near = [time for time in dates if time is not None and low - span <= time <= high + span]
    near += [time for time in tails if time is not None and low <= time <= high + 4 * span]
    return Scale(min([low, *near]), max([high, *near]))
