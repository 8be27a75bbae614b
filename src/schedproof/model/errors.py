"""Every error that schedproof raises on purpose."""

from __future__ import annotations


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
        """Return the same error with an enclosing place in front, if there is one."""
        return InputError(f"{place}: {self}" if place else str(self), self.job)


class OutOfScopeError(InputError):
    """The instance is valid, but too large or too general for the method asked for."""


class UndecidedError(SchedproofError):
    """A method ran out of time, or its solver gave up, before it had an answer."""


class SelfCheckError(SchedproofError):
    """Our own answer failed its check, or two of our methods disagree: a bug in schedproof."""
