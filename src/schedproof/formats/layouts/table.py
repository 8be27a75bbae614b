"""A table in text: a header, and one job a row. It takes any file that no other layout claims."""

from collections.abc import Iterator

from schedproof.formats.options import TABLE_OPTIONS, ReadOptions
from schedproof.formats.source import Source
from schedproof.model.instance import Instance

NAME = "table"
ORDER = 90
OPTIONS = TABLE_OPTIONS


def recognises(source: Source, options: ReadOptions) -> bool:
    return True


def read(source: Source, options: ReadOptions) -> Iterator[tuple[str, Instance]]:
    from schedproof.formats.tables.instances import table_instance
    from schedproof.formats.tables.text import text_grid

    grid, separator = text_grid(source, options)
    try:
        instance = table_instance(grid, separator, options)
    finally:
        source.notes += grid.remarks()
    del grid  # its cells outweigh the instance
    yield "", instance
