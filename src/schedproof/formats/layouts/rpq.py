"""Lines of `release duration tail`, in the five layouts of the public RPQ files."""

import re
from collections.abc import Iterator

from schedproof.formats.options import ReadOptions
from schedproof.formats.source import Source
from schedproof.model.instance import Instance

NAME = "rpq"
ORDER = 80
OPTIONS = ("preemptive", "speeds")

_OWN_LINE = re.compile(r"[^\s,;:]+:|[-+.\d][-+./\deE]*(\s.*)?")
_FOREIGN = re.compile(r"[^-+./\deE\s]")


def recognises(source: Source, options: ReadOptions) -> bool:
    """A table may also start with a number or a label, in its title, or with a column `#`."""
    lines = [line for _, line in source.head if not line.startswith("#")]
    if not lines or not _OWN_LINE.fullmatch(lines[0]):
        return False
    first = source.head[0][1]
    numbered = first.startswith("#\t") and first.count("\t") == lines[0].count("\t")
    if numbered or any(_FOREIGN.search(line) for line in lines if not line.endswith(":")):
        from schedproof.formats.tables.text import has_header

        return not has_header(source, options, comments=numbered)
    return True


def read(source: Source, options: ReadOptions) -> Iterator[tuple[str, Instance]]:
    from schedproof.formats.benchmarks.rpq import read_sections

    return read_sections(source, options)
