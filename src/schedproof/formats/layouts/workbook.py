"""A table in an xlsx workbook."""

from collections.abc import Iterator

from schedproof.formats.options import TABLE_OPTIONS, ReadOptions
from schedproof.formats.source import Source
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.numbers import describe

NAME = "workbook"
ORDER = 5  # ahead of every layout that decodes the file as text
OPTIONS = (*TABLE_OPTIONS, "sheet")


def recognises(source: Source, options: ReadOptions) -> bool:
    return source.data.startswith((b"PK\3\4", b"PK\5\6", b"\xd0\xcf\x11\xe0"))


def read(source: Source, options: ReadOptions) -> Iterator[tuple[str, Instance]]:
    from schedproof.formats.tables.instances import table_instance
    from schedproof.formats.tables.workbooks import workbook_grid

    grid, sheet = workbook_grid(source, options)
    try:
        instance = table_instance(grid, "", options)
    except InputError as error:
        raise error.at(f"sheet {describe(sheet)}") from None
    finally:
        source.notes += grid.remarks()
    del grid  # its cells outweigh the instance
    yield "", instance
