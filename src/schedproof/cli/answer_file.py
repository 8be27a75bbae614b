"""The file that `--out` names."""

from __future__ import annotations

import os
from itertools import count
from types import TracebackType

from schedproof.cli.display import print_note
from schedproof.display.wording import counted
from schedproof.formats.writing import Draft, is_csv, result_text
from schedproof.model.answer import Answer


class AnswerFile:
    """Collects whole answers in a draft, and puts it in place at the end.

    A batch that stops early keeps the answers that it has, but they never replace an older file:
    they then go beside it, as answers.partial.jsonl.
    """

    def __init__(self, path: str) -> None:
        self.is_cut_short = False
        self._path, self._answers, self._is_whole = path, 0, True

    def __enter__(self) -> AnswerFile:
        self._draft = Draft(self._path)
        return self

    def add(self, answer: Answer, label: str) -> None:
        """Append an answer. Only the answers of a batch have labels."""
        if answer.schedule is None and is_csv(self._path):
            print_note(
                f"{self._path}: no rows for {label or 'the answer'}, as it is {answer.status}"
            )
        self._is_whole = False
        self._draft.write_text(result_text(answer, self._path, self._answers + 1, bool(label)))
        self._answers, self._is_whole = self._answers + 1, True

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        trace: TracebackType | None,
    ) -> None:
        with self._draft as draft:
            if error is None and not self.is_cut_short:
                draft.commit()
            elif self._answers and self._is_whole:
                stem, suffix = os.path.splitext(self._path)
                names = (f"{stem}.partial{f'-{k}' * (k > 1)}{suffix}" for k in count(1))
                beside = os.path.isfile(self._path)
                path = next(name for name in names if not os.path.lexists(name)) if beside else None
                draft.commit(path)
                print_note(
                    f"saved the {counted(self._answers, 'answer')} so far in {path or self._path}"
                )
