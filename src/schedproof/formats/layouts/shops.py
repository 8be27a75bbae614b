"""The benchmark files of shops and projects that hold lines of numbers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import dropwhile

from schedproof.formats.benchmarks.recognition import is_title, shop_layout, uncommented
from schedproof.formats.options import ReadOptions
from schedproof.formats.source import Source
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance

NAME = "shop"
ORDER = 20


def recognises(source: Source, options: ReadOptions) -> bool:
    return shop_layout(source, options) is not None


def read(source: Source, options: ReadOptions) -> Iterator[tuple[str, Instance]]:
    from schedproof.formats.benchmarks.counted_shops import read_counted, read_library
    from schedproof.formats.benchmarks.matrices import read_taillard
    from schedproof.formats.benchmarks.projects import read_psplib
    from schedproof.formats.shop_data import ShopData, shop_instance

    layout, lines = shop_layout(source, options), uncommented(source.lines)
    shops: Iterable[tuple[str, ShopData]]
    if layout == "psplib":
        shops = [("", read_psplib(lines))]
    elif layout == "taillard":
        shops = list(read_taillard(lines, options))
    elif layout == "library":
        shops = read_library(lines, options)
    else:
        lines = list(dropwhile(lambda row: is_title(row[1]), lines))
        shops = [("", read_counted(source.name.lower(), lines, options))]
    for label, data in shops:
        notes: list[str] = []
        try:
            instance = shop_instance(data, options, notes)
        except InputError as error:
            raise error.at(label) from None
        source.notes += [f"{label}: {note}" if label else note for note in notes]
        yield label, instance
