"""The largest input that schedproof takes. docs/limits.md states and explains each figure."""

from schedproof.model.errors import InputError

MAX_FILE_BYTES = 2**30
MAX_JOBS = 10_000_000
MAX_ARCS = 20_000_000


def require_at_most(count: int, limit: int, things: str) -> None:
    if count > limit:
        raise InputError(f"too many {things}: the limit is {limit:,}")
