"""Every error that schedproof raises on purpose."""

from __future__ import annotations

import re


class SchedproofError(Exception):
    """The root of all schedproof errors."""


class InputError(SchedproofError, ValueError):
    """An instance, answer, file or argument cannot be used. The message gives place and cause.

    `job` is the position of the job at fault, which lets a file reader add the line.
    """

    def __init__(self, message: str, job: int | None = None) -> None:
        super().__init__(message)
        self.job = job

    def at(self, place: str) -> InputError:
        """Return the same error with an enclosing place in front, and any endless word cut."""
        cause = re.sub(r"(?<!\S)(\S{200})\S{4,}", r"\1...", str(self))
        return InputError(f"{place}: {cause}" if place else cause, self.job)


class OutOfScopeError(InputError):
    """The instance is valid, but too large or too general for the method asked for."""


class UndecidedError(SchedproofError):
    """A method ran out of time, or its solver gave up, before it had an answer."""


class SelfCheckError(SchedproofError):
    """Our own answer failed its check, or two of our methods disagree: a bug in schedproof."""
