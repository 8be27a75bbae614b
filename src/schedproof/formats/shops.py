"""Reading a file that may hold a job shop or a project."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import dropwhile

from schedproof.formats.benchmarks.job_shops import read_job_shop
from schedproof.formats.benchmarks.projects import read_patterson, read_psplib
from schedproof.formats.layouts import json_instances
from schedproof.formats.layouts.shops import JOB_SHOP, PSPLIB, is_title, shop_layout
from schedproof.formats.options import ReadOptions
from schedproof.formats.reading import labelled_instances
from schedproof.formats.source import PathLike, Source, open_source
from schedproof.model.errors import InputError
from schedproof.model.shop import Shop, Subject


def read_shop(path: PathLike, *, encoding: str | None = None) -> Shop:
    """Read a job shop, or a single-mode PSPLIB or Patterson project, recognised by its content."""
    source = open_source(path)
    shop = _shop(Source(source.name, source.data, encoding), ReadOptions())
    if shop is None:
        raise InputError(f"{source.name}: holds no job shop or project; `read` takes other files")
    return shop


def labelled_subjects(source: Source, options: ReadOptions) -> Iterator[tuple[str, Subject]]:
    """Yield a file's shop, or else each of its instances."""
    shop = _shop(Source(source.name, source.data, options.encoding), options)
    yield from labelled_instances(source, options) if shop is None else [("", shop)]


def _shop(source: Source, options: ReadOptions) -> Shop | None:
    try:
        layout = None if json_instances.recognises(source, options) else shop_layout(source)
    except InputError:  # not text, which another layout may expect
        return None
    if layout is None:
        return None
    try:
        options.require_only((), "shop")
        if options.problem is not None or options.machines is not None:
            raise InputError(f"holds {layout}, so --problem and --machines have no use")
        lines = [(number, line) for number, line in source.lines if line[0] != "#"]
        if layout == PSPLIB:
            return read_psplib(lines)
        lines = list(dropwhile(lambda row: is_title(row[1]), lines))
        return read_job_shop(lines) if layout == JOB_SHOP else read_patterson(lines)
    except InputError as error:
        raise error.at(source.name) from None
