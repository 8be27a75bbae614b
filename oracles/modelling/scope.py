"""Refusing what an oracle cannot handle."""

from schedproof.model.errors import OutOfScopeError
from schedproof.model.numbers import describe


def require_at_most(oracle: str, found: int, limit: int, things: str) -> None:
    if found > limit:
        raise OutOfScopeError(
            f"the {oracle} oracle takes at most {limit} {things}, and this has {describe(found)}"
        )
