"""One JSON instance, or one a line."""

from collections.abc import Iterator

from schedproof.formats.instance_json import instance_from_json
from schedproof.formats.json_text import json_records
from schedproof.formats.options import ReadOptions
from schedproof.formats.source import Source
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance

NAME = "json"
ORDER = 10


def recognises(source: Source, options: ReadOptions) -> bool:
    return source.text.lstrip().startswith(("{", "[")) or source.name.endswith((".json", ".jsonl"))


def read(source: Source, options: ReadOptions) -> Iterator[tuple[str, Instance]]:
    for place, record in json_records(source.text):
        try:
            yield place, instance_from_json(record, options)
        except InputError as error:
            raise (error.at(place) if place else error) from None
