"""MiniZinc data: statements `name = value;`."""

import re
from collections.abc import Iterator

from schedproof.formats.options import ReadOptions
from schedproof.formats.source import Source
from schedproof.model.instance import Instance

NAME = "MiniZinc"
ORDER = 15


def recognises(source: Source, options: ReadOptions) -> bool:
    """A table may open with `sep=;` or with a title such as `n = 3;`, but not with two of them."""
    if source.name.lower().endswith(".dzn"):
        return True
    text = "\n".join(line[:10_000].partition("%")[0] for _, line in source.head)
    if "=" not in text:
        return False
    opening = r"(\s|/\*(?s:.*?)\*/)*+(?!sep=)[A-Za-z]\w*\s*=\s*[^;\s][^;]*;"
    return re.match(rf"({opening}){{2}}", text) is not None and "[" in source.text


def read(source: Source, options: ReadOptions) -> Iterator[tuple[str, Instance]]:
    from schedproof.formats.benchmarks.minizinc import read_minizinc
    from schedproof.formats.shop_data import shop_instance

    yield "", shop_instance(read_minizinc(source.text, options), options, source.notes)
