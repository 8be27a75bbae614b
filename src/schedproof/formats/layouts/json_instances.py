"""One JSON instance, or one a line. ScheduleOpt's shops are told by their field `data`."""

from collections.abc import Iterator

from schedproof.formats.options import ReadOptions
from schedproof.formats.source import Source
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance

NAME = "json"
ORDER = 10
OPTIONS = ("preemptive", "speeds", "due")


def recognises(source: Source, options: ReadOptions) -> bool:
    start = source.text.lstrip()[:2]
    titled = start[:1] == "[" and start[1:].isalpha()  # as in "[Draft] Week 12" above a table
    named = source.name.lower().endswith((".json", ".jsonl"))
    return named or (start.startswith(("{", "[")) and not titled)


def read(source: Source, options: ReadOptions) -> Iterator[tuple[str, Instance]]:
    from schedproof.formats.json.instances import instance_from_json
    from schedproof.formats.json.text import json_records

    for place, record in json_records(source.text):
        try:
            if isinstance(record, dict) and "data" in record:
                from schedproof.formats.benchmarks.operation_lists import read_operation_list

                instance = read_operation_list(record, options, source.notes)
            else:
                instance = instance_from_json(record, options)
        except InputError as error:
            raise error.at(place) from None
        del record  # which outweighs the instance
        yield place, instance
