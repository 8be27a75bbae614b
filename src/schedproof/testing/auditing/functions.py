"""Calling a user's Python function, here or as a program of its own.

`serve` makes that program: it reads a line with a case and the folder to run it in, if there is
one, and answers with a line.
"""

from __future__ import annotations

import json
import numbers
import os
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import chdir, contextmanager, nullcontext
from decimal import Decimal
from importlib import import_module
from typing import TextIO

from schedproof.formats.json.answers import answer_to_json
from schedproof.formats.json.bounds import result_to_json
from schedproof.formats.json.instances import instance_from_json, instance_to_json
from schedproof.model.answer import Answer
from schedproof.model.bounds import Bounds, Tightening, Window
from schedproof.model.errors import InputError
from schedproof.model.instance import Instance
from schedproof.model.numbers import Infinity, describe, extended, number_to_json
from schedproof.model.schedule import Piece
from schedproof.testing.auditing.faults import FaultError

Function = Callable[[Instance], object]


def call(function: Function, instance: Instance) -> object:
    """Return the function's result as JSON data, or raise a `FaultError`."""
    try:
        result = function(instance)
    except (Exception, SystemExit) as error:
        fault = FaultError("crash", f"it raised {type(error).__name__}: {error}"[:500].rstrip(": "))
        frames = error.__traceback__ and error.__traceback__.tb_next
        fault.errors = "".join(traceback.format_exception(type(error), error, frames, limit=-5))
        raise fault from None
    try:
        if result is None:
            raise InputError('it returned None; for an instance with no schedule, say "infeasible"')
        return _plain(result, 0)
    except InputError as error:
        raise FaultError("unreadable_output", str(error)) from None


def _plain(value: object, depth: int) -> object:
    if depth > 20:
        raise InputError("its result is nested too deeply")
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, numbers.Real | Decimal | Infinity):
        return number_to_json(extended(value))
    if isinstance(value, Instance):
        return {"jobs": instance_to_json(value, explicit=True)["jobs"]}
    if isinstance(value, Answer):
        return answer_to_json(value)
    if isinstance(value, Bounds | Tightening):
        return result_to_json(value)
    if isinstance(value, Piece | Window):
        value = value._asdict()
    if isinstance(value, Mapping):
        return {str(name): _plain(item, depth + 1) for name, item in value.items()}
    if hasattr(value, "tolist"):
        return _plain(value.tolist(), depth + 1)
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return [_plain(item, depth + 1) for item in value]
    raise InputError(f"it returned {describe(value)}, which is not an answer")


def load(target: str) -> Function:
    """Import `module:function`. The module may be in the working folder, or be a path."""
    name, _, path = target.rpartition(":")
    if not name or not path:
        raise InputError(f"expected module:function, found {describe(target)}")
    folder = os.getcwd()
    if name.endswith(".py"):
        folder, name = os.path.split(os.path.abspath(name[:-3]))
    sys.path.insert(0, folder)
    try:
        found: object = import_module(name)
        for attribute in path.split("."):
            found = getattr(found, attribute)
    except (Exception, SystemExit) as error:
        raise InputError(f"{target} cannot be loaded: {type(error).__name__}: {error}") from None
    if not callable(found):
        raise InputError(f"{target} is not a function")
    return found


@contextmanager
def private_streams() -> Iterator[tuple[TextIO, TextIO]]:
    """Take over standard input and output for good. Other printing goes to standard error."""
    with open(os.dup(0)) as requests, open(os.dup(1), "w", buffering=1) as replies:
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        sys.stdout, sys.argv = sys.stderr, sys.argv[:1]
        yield requests, replies


def serve(target: str) -> None:
    with private_streams() as (cases, replies):
        try:
            function = load(target)
        except InputError as error:
            print(json.dumps({"refused": str(error)}), file=replies)
            return
        print("{}", file=replies)
        for line in cases:
            record, folder = json.loads(line)
            try:
                with nullcontext() if folder is None else chdir(folder):
                    reply = {"data": call(function, instance_from_json(record))}
            except FaultError as fault:
                reply = {"verdict": fault.verdict, "reason": fault.reason, "errors": fault.errors}
            print(json.dumps(reply), file=replies)
