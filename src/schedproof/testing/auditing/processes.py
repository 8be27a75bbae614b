"""A child process that may hang, flood its output, or die. Needs a POSIX system."""

from __future__ import annotations

import os
import selectors
import signal
import subprocess
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from schedproof.model.errors import InputError
from schedproof.testing.auditing.faults import FaultError, Outcome

MOST_OUTPUT = 16 * 2**20
_ERRORS_KEPT = 4000
_POLL_SECONDS = 0.05


class Child:
    """One process in a session of its own, so that all that it starts is stopped with it.

    After a `FaultError` it is stopped, and of no more use.
    """

    def __init__(self, command: Sequence[str], folder: str | None = None) -> None:
        pipe = subprocess.PIPE
        try:
            self._process = subprocess.Popen(
                command,
                stdin=pipe,
                stdout=pipe,
                stderr=pipe,
                bufsize=0,
                start_new_session=True,
                cwd=folder,
            )
        except OSError as error:
            hint = ""
            if isinstance(error, FileNotFoundError) and " " in command[0]:
                hint = "; no shell is used, so give each word as an argument of its own"
            elif isinstance(error, FileNotFoundError) and os.path.isfile(command[0]):
                hint = f"; try ./{command[0]}" if os.sep not in command[0] else ""
            raise InputError(f"{command[0]}: cannot be run: {error.strerror}{hint}") from None
        process = self._process
        assert process.stdin and process.stdout and process.stderr  # noqa: PT018
        self._input, self._pipes = process.stdin, (process.stdout, process.stderr)
        self._output, self._errors, self._unsent = bytearray(), bytearray(), memoryview(b"")
        self._selector = selectors.PollSelector()
        os.set_blocking(self._input.fileno(), False)
        for pipe_end, buffer in zip(self._pipes, (self._output, self._errors), strict=True):
            self._selector.register(pipe_end, selectors.EVENT_READ, buffer)
        self._killed = False

    @property
    def errors(self) -> str:
        """The end of what the process wrote to standard error."""
        return self._errors.decode(errors="replace")

    @property
    def unread(self) -> str:
        return self._output.decode(errors="replace")

    @property
    def ended(self) -> bool:
        return self._process.poll() is not None

    def run(self, text: str, seconds: float) -> str:
        """Give the process all its input, and return all its output once it ends with status 0."""
        self._unsent = memoryview(text.encode())
        self._pump(lambda: False, seconds, close_input=True)
        if self._process.returncode:
            raise self._fault("crash", self._ending())
        return self.unread

    def ask(self, text: str, seconds: float, wanted: Callable[[str], object] = str.strip) -> str:
        """Send some input, and return the next line of output that is `wanted`."""
        self._unsent, lines, scanned = memoryview(text.encode()), list[str](), 0
        self._errors.clear()

        def answered() -> bool:
            nonlocal scanned
            while not lines and (end := self._output.find(b"\n", scanned)) >= 0:
                line, scanned = self._output[scanned:end].decode(errors="replace"), end + 1
                if wanted(line):
                    lines.append(line)
                    del self._output[:scanned]
            return bool(lines)

        self._pump(answered, seconds, close_input=False)
        if not answered():
            raise self._fault("crash", f"{self._ending()} before it answered with a whole line")
        return lines[0]

    def kill(self) -> None:
        """End the process and its descendants. Another thread may call this."""
        if not self._killed:
            self._killed = True
            strays = [] if self.ended else _descendants(self._process.pid)
            for target in (-self._process.pid, *strays):
                with suppress(ProcessLookupError, PermissionError):
                    os.kill(target, signal.SIGKILL)

    def stop(self) -> None:
        self.kill()
        self._process.wait()
        self._selector.close()
        for pipe in (self._input, *self._pipes):
            pipe.close()

    def _pump(self, done: Callable[[], bool], seconds: float, close_input: bool) -> None:
        """Move data until `done`, or until the process has ended and its pipes are drained."""
        end, ended = time.monotonic() + seconds, False
        self._send(close_input)
        while not done():
            left = end - time.monotonic()
            if self._selector.get_map():
                events = self._selector.select(0 if ended else max(0, min(left, _POLL_SECONDS)))
            else:
                events = []
                with suppress(subprocess.TimeoutExpired):
                    self._process.wait(max(0, min(left, _POLL_SECONDS)))
            for key, _ in events:
                if key.data is None:
                    self._selector.unregister(self._input)
                    self._send(close_input)
                elif chunk := os.read(key.fd, 2**16):
                    key.data.extend(chunk)
                else:
                    self._selector.unregister(key.fileobj)
            del self._errors[:-_ERRORS_KEPT]
            if len(self._output) > MOST_OUTPUT:
                flood = f"it was stopped after more than {MOST_OUTPUT // 2**20} MB of output"
                raise self._fault("unreadable_output", flood)
            if ended and (not events or left < -1):
                return
            if not ended and self.ended:
                ended = True
                self.kill()
            elif not ended and left <= 0 and not done():
                raise self._fault("timeout", f"it was stopped after {seconds:g} s with no answer")

    def _send(self, close_input: bool) -> None:
        """Write what the pipe takes now. A program is free not to read its input."""
        if self._input in self._selector.get_map():
            self._selector.unregister(self._input)
        try:
            self._unsent = self._unsent[self._input.write(self._unsent) or 0 :]
        except BrokenPipeError:
            self._unsent = memoryview(b"")
        if self._unsent:
            self._selector.register(self._input, selectors.EVENT_WRITE)
        elif close_input:
            self._input.close()

    def _ending(self) -> str:
        code = self._process.returncode
        if code >= 0:
            return f"it ended with exit status {code}"
        names = {member.value: member.name for member in signal.Signals}
        return f"it was killed by signal {names.get(-code, -code)}"

    def _fault(self, verdict: Outcome, reason: str) -> FaultError:
        self.stop()
        fault = FaultError(verdict, reason)
        fault.output, fault.errors = self._output[:2000].decode(errors="replace"), self.errors
        return fault


def _descendants(parent: int) -> list[int]:
    """List those too that have left the process group, where the system tells of them."""
    found = [parent]
    for process in found:
        with suppress(OSError):
            for listing in Path(f"/proc/{process}/task").glob("*/children"):
                found += map(int, listing.read_text().split())
    return found[1:]
