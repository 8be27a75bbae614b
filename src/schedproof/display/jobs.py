"""What every display says of a job: its pieces, its colour, its due date and how late it is."""

from __future__ import annotations

from collections.abc import Iterable
from colorsys import hls_to_rgb

from schedproof.model.instance import Instance
from schedproof.model.numbers import Number
from schedproof.model.problems.registry import family_of
from schedproof.model.schedule import Piece

_GOLDEN_TURN = 0.381966
_LIGHTNESS = (0.71, 0.84, 0.76, 0.88)


def is_shop(instance: Instance | None) -> bool:
    """Tell whether the problem is of the family whose pictures are coloured by job."""
    return instance is not None and family_of(instance.definition) == "shops"


def by_job(instance: Instance | None, pieces: Iterable[Piece]) -> list[Piece]:
    """Name each piece for its job, and put it on its machine if it left out the only one.

    A piece that names no operation of the instance stays as it is.
    """
    if instance is None or not instance.columns.routes:
        return list(pieces)
    routes = dict(zip(instance.ids, instance.columns.routes, strict=True))
    has_choice = instance.definition.parsed.environment == "fj" and instance.machines > 1

    def renamed(piece: Piece) -> Piece:
        job, _, step = piece.job.rpartition(".")
        route = routes.get(job, ())
        if not (step.isdecimal() and len(step) < 10 and 1 <= int(step) <= len(route)):
            return piece
        is_implied = piece.machine is None and not has_choice
        machine = route[int(step) - 1][0].machine if is_implied else piece.machine
        return piece._replace(job=job, machine=machine)

    return list(map(renamed, pieces))


def job_colours(instance: Instance | None) -> dict[str, str]:
    """Give the jobs of a shop colours that take black text, each far from those just before."""
    if instance is None or not is_shop(instance):
        return {}
    shades = [_colour(number) for number in range(min(len(instance), 220))]
    return {job: shades[number % len(shades)] for number, job in enumerate(instance.ids)}


def _colour(number: int) -> str:
    hue = (0.58 + number * _GOLDEN_TURN) % 1
    lightness = _LIGHTNESS[number // 5 % len(_LIGHTNESS)]
    return "#" + "".join(f"{round(255 * part):02x}" for part in hls_to_rgb(hue, lightness, 0.68))


def due_date(instance: Instance, job: int) -> Number | None:
    """Return the time after which a job ends late, which is its due date less its tail."""
    columns = instance.columns
    if not columns.counted[job] or not (instance.lateness or columns.due):
        return None
    return columns.time((columns.due[job] if columns.due else 0) - columns.tail[job])


def last_ends(pieces: Iterable[Piece]) -> dict[str, Number]:
    """Return the end of each job, in the order of its first piece."""
    ends: dict[str, Number] = {}
    for job, _, _, end in pieces:
        ends[job] = max(end, ends.get(job, end))
    return ends


def late_jobs(instance: Instance, pieces: Iterable[Piece]) -> dict[str, Number]:
    """Return by how much each late job is late, the latest first. `pieces` name operations."""
    if not (instance.lateness or instance.columns.due):
        return {}
    ends = last_ends(by_job(instance, pieces))
    dates = ((name, due_date(instance, job)) for job, name in enumerate(instance.ids))
    late = [(name, ends[name] - due) for name, due in dates if due is not None and name in ends]
    return dict(sorted((row for row in late if row[1] > 0), key=lambda row: -row[1]))
