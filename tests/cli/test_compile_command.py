"""`schedproof compile`."""

from schedproof.catalog import compiling
from schedproof.fast.one_machine.tails import fill_absent


def test_it_fills_the_cache_once_and_says_where(cli, monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(compiling, "all_kernels", lambda problem: [fill_absent])
    first, folder = cli("compile", "1|rj,qj|Cmax", "rpq", "--json"), tmp_path / "schedproof"
    compiled = ["one_machine.tails.fill_absent"]
    assert first.records == [{"problems": ["rpq"], "compiled": compiled, "folder": str(folder)}]
    assert first.err.startswith("[1/1] rpq: 1 kernel in ")
    assert len(list(folder.rglob("*.entry"))) == 1
    assert cli("compile", "rpq").out == f"[1/1] rpq: ready\nCompiled 0 kernels into {folder}\n"


def test_a_folder_that_cannot_be_written_is_an_error(cli, monkeypatch, save):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(save("a file", "")))
    result = cli("compile", "rpq")
    assert result.code == 2
    assert "cannot be written" in result.err
    assert "NUMBA_CACHE_DIR" in result.err


def test_an_unknown_problem_is_refused_before_any_work(cli):
    assert cli("compile", "rpq", "rqp")[:2] == (2, "")
