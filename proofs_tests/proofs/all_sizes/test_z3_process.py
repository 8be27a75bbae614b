"""Whatever happens to Z3's process, no question gets the answer to another."""

import pytest

from schedproof.proofs.all_sizes.z3_process import Z3Process

FALSE, TRUE = "(assert false)", "(assert true)"


@pytest.fixture
def z3():
    process = Z3Process()
    assert process.ask(FALSE, {}) == "unsat"
    yield process
    process.stop()


def test_a_crash_is_no_answer_and_the_next_question_gets_one(z3):
    z3._process.kill()
    assert [z3.ask(script, {}) for script in (FALSE, TRUE, FALSE)] == ["", "sat", "unsat"]


def test_an_answer_that_was_not_waited_for_is_never_read(z3, monkeypatch):
    def interrupted():
        raise KeyboardInterrupt

    monkeypatch.setattr(z3._process.stdout, "readline", interrupted)
    with pytest.raises(KeyboardInterrupt):
        z3.ask(FALSE, {})
    monkeypatch.undo()
    assert z3.ask(TRUE, {}) == "sat"


def test_a_text_that_z3_cannot_read_is_an_error(z3):
    with pytest.raises(RuntimeError, match="unknown constant"):
        z3.ask("(assert false) (assert x)", {})


def test_the_process_ends_when_its_input_closes(z3):
    z3._process.stdin.close()
    assert z3._process.wait(60) == 0
