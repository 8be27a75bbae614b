"""The largest input that schedproof takes.

docs/reference/limits.md states and explains each figure.
"""

from schedproof.model.errors import InputError

MAX_FILE_BYTES = 2**30
MAX_JOBS = 10_000_000
MAX_OPERATIONS = 2_000_000
MAX_ARCS = 20_000_000
MAX_LINES = MAX_JOBS + 1000
MAX_COLUMNS = 16_384
MAX_TABLE_CELLS = 50_000_000
MAX_SHEET_CELLS = 20_000_000
MAX_DIGITS = 100_000
MAX_EXPONENT = 5000
MAX_JOBS_TIMES_DIGITS = 300_000_000
MAX_JOBS_TIMES_SQUARED_DIGITS = 10**12


def require_at_most(count: int, limit: int, things: str) -> None:
    if count > limit:
        raise InputError(f"too many {things}: the limit is {limit:,}")


def require_affordable(jobs: int, largest: int) -> None:
    """Refuse many jobs beside a very long number, since every start in a schedule may be as long.

    Memory grows with jobs times digits, and the time to print with jobs times digits squared.
    """
    digits = 1 + largest.bit_length() * 3 // 10
    most = min(MAX_JOBS_TIMES_DIGITS // digits, MAX_JOBS_TIMES_SQUARED_DIGITS // digits**2)
    if jobs > most:
        raise InputError(
            f"over their common denominator the numbers have about {digits:,} digits, "
            f"and at that length the limit is {most:,} jobs"
        )
