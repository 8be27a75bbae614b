"""The options that limit generated instances."""

import re
from enum import StrEnum
from typing import Annotated

import typer

from schedproof.cli.common import number_option
from schedproof.model.errors import InputError
from schedproof.model.numbers import Number, describe
from schedproof.testing.auditing.scope import DEFAULT_MAX_VALUE


class Layout(StrEnum):
    JSON = "json"
    RPQ = "rpq"
    RPQ3 = "rpq3"


MaxJobs = Annotated[int, typer.Option(min=1, metavar="N", help="The most jobs in an instance.")]
MaxValue = Annotated[
    str | None,
    typer.Option(
        metavar="V", help="The largest duration, release or tail, such as 2^31.  [default: 1000]"
    ),
]
ZeroDurations = Annotated[
    bool, typer.Option("--zero-durations", help="Allow 0 as a duration, slope or demand.")
]
Fractions = Annotated[bool, typer.Option("--fractions", help="Allow values that are not whole.")]
NegativeTails = Annotated[
    bool, typer.Option("--negative-tails", help="Allow negative tails and costs, and -inf tails.")
]


def max_value_option(written: str | None) -> int:
    """Read a whole number, or a power such as 2^31 or 2^31-1."""
    if written is None:
        return DEFAULT_MAX_VALUE
    if power := re.fullmatch(r"([0-9]{1,2})(?:\^|\*\*)([0-9]{1,3})([-+][0-9]{1,9})?", written):
        value: Number | None = int(power[1]) ** int(power[2]) + int(power[3] or 0)
    else:
        value = number_option("--max-value", written)
    if not isinstance(value, int) or value < 1:
        raise InputError(f"--max-value: expected a positive integer, found {describe(written)}")
    return value
