"""Each proof fails when the code is wrong: one planted fault a kernel, and some in the checker."""

import re
from pathlib import Path

import pytest
from isolated_proofs import outcome_of

from schedproof import Answer, check, solve
from schedproof.catalog.parts import parts_of
from schedproof.formats.json.instances import instance_from_json
from schedproof.model.clock import Clock
from schedproof.model.instance import job_columns
from schedproof.model.problems.registry import all_problems, family_of
from schedproof.proofs.bounded.program import Edit, Program
from schedproof.proofs.bounded.proving import all_subjects, prove

# Subject and jobs, then for each fault: function | the code that ships | what replaces it.
TABLE = "".join(map(Path.read_text, sorted(Path(__file__).with_name("faults").glob("*.txt"))))
# No proof is shown to run the search that learns nogoods, or these, which serve branching,
# bounds of shops, or compiled code alone.
UNPROVED = """
    delays.list_scheduling.critical_pair engine.compiled._zeros engine.primitives.radix_argsort
    one_machine.window_search.larger_of
    resources.chronological_search._next_start resources.chronological_search.choose_job
    resources.explanations._inside resources.explanations._need_shifted
    resources.explanations._need_work resources.lemmas.find_lemma resources.lemmas.store_bounds
    resources.list_scheduling.improve
    resources.propagation._after_ancestors resources.propagation.distances_to
"""


def faults():
    for block in re.split(r"\n(?! )", TABLE.strip()):
        heading, *rows = block.splitlines()
        subject, jobs = heading.split()
        yield from ((subject, int(jobs), Edit(*row.strip().split(" | "))) for row in rows)


FAULTS = list(faults())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("subject", "jobs", "edit"), FAULTS, ids=[f"{name}-{edit.function}" for name, _, edit in FAULTS]
)
def test_a_planted_fault_is_refuted(subject, jobs, edit):
    outcome = outcome_of(subject, jobs, [edit])
    assert outcome.status == "refuted", outcome.reason
    assert re.match("it is false that|the code raises (Index|ZeroDivision)Error", outcome.reason)
    if subject != "guard":
        most = 4 if subject == "checker-cut" else jobs
        assert 0 < len(instance_from_json(outcome.counterexample["instance"])) <= most


def test_every_kernel_has_a_fault_or_is_known_to_be_unproved(root):
    kernels = {
        f"{file.parent.name}.{file.stem}.{name}"
        for file in (root / "fast").rglob("*.py")
        for name in re.findall(r"^@kernel.*\ndef (\w+)", file.read_text(), re.MULTILINE)
    }
    planted = {edit.function.removeprefix("fast.") for _, _, edit in FAULTS}
    searching = {kernel for kernel in kernels if kernel.startswith(("learning.", "shops."))}
    assert kernels - searching - planted == set(UNPROVED.split())


def test_every_kind_of_certificate_has_a_fault_in_its_module():
    planted = {f"schedproof.{edit.function.rpartition('.')[0]}" for _, _, edit in FAULTS}
    for problem in (each for each in all_problems() if family_of(each) != "shops"):
        for kind, prover in parts_of(problem).checker().certificates.items():
            assert prover.__module__ in planted, (problem.name, kind)


def test_every_subject_has_a_fault():
    assert {subject for subject, _, _ in FAULTS} == set(all_subjects())


@pytest.mark.parametrize(
    "function", ["preemptive_jackson", "schedule_blocks", "smallest_tail_last"]
)
def test_the_checker_rejects_what_the_faulty_code_makes_of_the_counterexample(function):
    subject, jobs, edit = next(fault for fault in FAULTS if fault[2].function.endswith(function))
    outcome = prove(all_subjects()[subject], jobs, Clock(), [edit])
    instance, faulty = instance_from_json(outcome.counterexample["instance"]), Program([edit])
    columns = {name: list(map(str, column)) for name, column in job_columns(instance).items()}
    if "deadline" in columns:
        columns["deadline"] = [job.deadline for job in instance.jobs]
    arcs = [(arc.before, arc.after) for arc in instance.precedences]
    copy = faulty["model.instance"].assemble(instance.problem, columns, arcs)
    wrong = faulty.parts(instance.definition).fast()(copy, Clock())
    objective = None if wrong.objective is None else str(wrong.objective)
    answer = Answer(
        wrong.status, objective, wrong.schedule and [*wrong.schedule], {**wrong.certificate}
    )
    assert not check(instance, answer)
    assert check(instance, solve(instance))
