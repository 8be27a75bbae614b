"""A file's job shop or project as a `Shop`."""

from __future__ import annotations

from collections.abc import Iterator

from schedproof.formats.options import ReadOptions
from schedproof.formats.reading import labelled_instances, layout_of
from schedproof.formats.source import PathLike, Source, open_source
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.shop import SHOPS, Shop, Subject

_PLAIN_LAYOUTS = ("shop", "MiniZinc")  # which hold no dates and no names


def read_shop(path: PathLike, *, encoding: str | None = None) -> Shop:
    """Read a benchmark file of one job shop or single-mode project, recognised by its content."""
    source = open_source(path)
    options = ReadOptions(encoding=encoding, notify=lambda note: None)
    found = list(labelled_subjects(source, options)) if _is_plain(source, options) else []
    if len(found) > 1:
        raise InputError(f"{source.name}: holds {len(found)} shops; use read_all")
    if not found or not isinstance(shop := found[0][1], Shop):
        raise InputError(f"{source.name}: holds no job shop or project; `read` takes other files")
    return shop


def labelled_subjects(source: Source, options: ReadOptions) -> Iterator[tuple[str, Subject]]:
    """Yield a file's instances, with each plain job shop or project as a `Shop`."""
    plain = _is_plain(source, options)
    for label, instance in labelled_instances(source, options):
        yield label, _as_shop(instance) if plain and instance.problem in SHOPS else instance


def _is_plain(source: Source, options: ReadOptions) -> bool:
    try:
        return layout_of(source.decoded_as(options.encoding), options).NAME in _PLAIN_LAYOUTS
    except InputError as error:
        raise error.at(source.name) from None


def _as_shop(instance: Instance) -> Shop:
    if instance.capacities is None:
        return Shop.job_shop(
            [(step.machine or 0, step.duration or 0) for step in job.operations or ()]
            for job in instance.jobs
        )
    return Shop.project(
        {job.id: job.duration for job in instance.jobs},
        dict(zip(instance.ids, instance.columns.demands, strict=True)),
        instance.capacities,
        instance.precedences,
    )
