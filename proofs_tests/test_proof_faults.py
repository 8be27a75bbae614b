"""Each proof fails when the code is wrong: one planted fault a kernel, and some in the checker."""

import re
from importlib import import_module

import pytest

from schedproof import Answer, check, solve
from schedproof.formats.instance_json import instance_from_json
from schedproof.model.clock import Clock
from schedproof.model.instance import job_columns
from schedproof.model.registry import all_problems
from schedproof.proofs.program import Edit, Program
from schedproof.proofs.proving import all_subjects, prove

# Subject and jobs, then for each fault: function | the code that ships | what replaces it.
TABLE = """
preemptive-rpq 2
    fast.jackson.preemptive_jackson | arrival[released] < finish | False
    fast.jackson.component_start | end[piece] < opening or | False or
    fast.heap.push | above < key | above > key
    fast.tails.fill_absent | values[job] = stand_in | pass
    fast.tails.finite_tails | columns.magnitude + columns.horizon + 1 | columns.horizon
sn 2
    fast.sourd_nuijten.schedule_blocks | time - sigma + mu) | time - sigma + mu + 1)
    fast.sourd_nuijten.block_schedule | arrival[job] >= end[blocks - 1] | False
    fast.block_trees.leaf_count | return leaves | return leaves + 1
    fast.block_trees.set_rank | ranks[leaf] = rank | ranks[leaf] = max(rank, 1)
    fast.block_trees.least_rank_from | min(least, ranks[leaf + 1]) | least
    fast.block_trees.join | min(left_mu, left_sigma + right_mu) | left_mu
    fast.block_trees.set_slack | = sigma, mu | = sigma + 1, mu
    fast.block_trees.slack_after | not leaf & 1 | False
    fast.block_trees.tightest_after | return node - leaves | return 0
    fast.block_trees.refresh | slack[4 * node], | 2**63,
preemptive-deadlines 2
    fast.preemptive_deadlines.positive_jobs | return jobs | return jobs[:1]
    fast.preemptive_deadlines.schedule_with_arcs | time > deadline[index] | time >= deadline[index]
    fast.arcs.push_releases | + duration[before[arc]] | + duration[after[arc]]
    fast.arcs.push_tails | + duration[successor] | + duration[job]
deadlines 2
    fast.deadlines.smallest_tail_last | -waiting[0] >= time | -waiting[0] > time
    fast.arcs.degrees | degree[job] += 1 | pass
    fast.arcs.group_by | = values[index] | = key
    fast.tails.finite_deadlines | 2 * columns.horizon | columns.horizon - 1
    fast.heap.pop | push(heap, hole, heap[2 * size], heap[2 * size + 1]) | pass
max-cost 2
    fast.max_cost.lawler | time += duration[job] | time = duration[job]
    fast.max_cost.run_in_order | start[position] = time | pass
    fast.cost_tables.cheapest | value * best_denominator < | value * best_denominator >
    fast.cost_tables.costliest_step | value * worst_denominator > | value * worst_denominator <
max-cost-tables 2
    fast.max_cost.kinetic_lawler | time += duration[job] | time += 2 * duration[job]
    fast.tournament.play | slope * time + lead < 0 | lead < 0
    fast.tournament.place | find_line(table, job, time) | table[job]
    fast.tournament.replay_above | node > 1 | node > 2
    fast.tournament.rewind | node - leaves, time | node, time
    fast.primitives.find_line | table[middle] <= time | table[middle] < time
    fast.primitives.evaluate_table | * time + table[line + 2] | * time
max-cost-lines 2
    fast.tournament.play | slope * time + lead < 0 | slope + lead < 0
preemptive-max-cost-lines 2
    fast.cost_tables._lines | int(slope * common) | int(2 * slope * common)
preemptive-max-cost 2
    fast.preemptive_max_cost.rank_by_blocks | > time: | > time + 1:
    fast.preemptive_max_cost.run_by_rank | = -place | = place
preemptive-max-cost-tables 1
    fast.cost_tables.prepare_costs | 2 * (numerator + 1) | 2
critical-path 2
    fast.critical_path.earliest_times | ready > start[job] | ready > start[job] + 1
    fast.critical_path.machines_by_chain | used += 1 | pass
    fast.critical_path.by_start | return order, | return argsort(end),
    fast.jackson.gather | values[order[index]] | values[index]
uniform-unit 2
    fast.uniform_unit.earliest_slots | end[slot] + length | end[slot] + 2 * length
uniform-unit 3
    fast.uniform_unit.fill_slots | barred, end[position] | barred, end[count - 1]
uniform-unit-tables 2
    fast.uniform_unit.fill_slots_kinetically | = winner[1] | = position
unit-max-cost 2
    fast.unit_max_cost.rank_by_slot_blocks | (last - low) // machines | (last - low)
    fast.unit_max_cost.slots_by_rank | = -place | = place
    fast.slots.unfold_slots | slots[index] - date * machines | 0
    fast.slots.unit_durations | duration[job] = 1 | duration[job] = 2
unit-max-cost-tables 2
    fast.unit_max_cost.solve | columns.horizon * machines | 0
unit-deadlines 2
    fast.unit_deadlines.schedule_unit_jobs | value > makespan | value < makespan
    fast.slots.first_slots | // unit * machines | // unit * machines + 1
identical-preemptive 1
    fast.timetables.wrap_around | = next(free), start | = next(free), start - 1
uniform-preemptive 1
    fast.uniform_preemptive.solve | ratio(duration, speed) | duration
fractions 1
    fast.slots.first_slots | // unit * | *
window-search 2
    fast.edge_finding.undo_adjustments | used += 1 | pass
rpq 2
    fast.carlier.shifted_left | max(time, release[job]) | time
    fast.window_search.critical_conflict | late > lateness | late >= lateness
    fast.edge_finding.rely_on_window | >= -end | >= -end * 2**10
    fast.carlier.mirrored_closings | target - tail[job] | target - tail[job] - 1
rpq-deadlines 2
    fast.carlier.shifted_left | time > deadline[job] | time > deadline[job] + 1
schrage 2
    fast.jackson.list_schedule | <= time | <= time + 1
edge-finding 2
    fast.edge_finding.adjust_heads | tree[7] > closing | tree[7] > closing + 1
    fast.edge_finding._combine | left_end + right_work | left_end + right_work + 1
    fast.edge_finding._first_of_end | return node - leaves | return node
    fast.edge_finding._set_leaf | leaf > 1 | leaf > 3
    fast.edge_finding._responsible | in_left = True | in_left = False
equal-length 2
    fast.two_releases.release_pair | first, duration[job] | first, duration[job] + 1
    fast.two_releases.run_with_front | max(time, second) | second
    fast.two_releases.equal_lengths | value < makespan | False
    fast.two_releases.by_falling_tail | -tail[job] | tail[job]
unit-delays 3
    fast.lexicographic.lexicographic_labels | label[job] = labelled | label[job] = 1
    fast.lexicographic.critical_layers | number += 1 | number = 1
    fast.transitive_reduction.transitive_reduction | not row[word] & bit | kept == 0
    fast.transitive_reduction.topological_order | = job, place | = job, 0
unit-delays-extended 2
    fast.lexicographic.chained_jobs | delay[arc] > 0 | True
preemptive-unit-delays 3
    fast.lexicographic.highest_label_first | if chained[later]: | if waiting[later] == 0:
preemptive-unit-delays-extended 2
    fast.lexicographic.lexicographic_schedule | labels(tail, | labels(zeros(count),
delays 2
    fast.delay_lists.delayed_schrage | order[place] = node | order[place] = 0
    fast.delay_lists.earliest_times | max(start[node], time) | start[node]
    fast.delay_adjustments.index_arcs | group_by(count, after, | group_by(count, before,
    fast.delay_adjustments.follow_arcs | return 0, made, | return 0, made + 1,
    fast.delay_lists.push_along_delays | range(len(before)): | range(len(head)):
preemptive-unit-job-delays 2
    fast.delay_lists.push_along_delays | duration[job] + delay[arc] | duration[job] + 2 * delay[arc]
preemptive-unit-job-delays 4
    fast.delay_adjustments._ancestors | = through + delay[arc], | = through + delay[arc] + 1,
    fast.delay_adjustments.undo_following | used += 1 | pass
jpps-bound 2
    fast.jpps_bound.jpps_bound | gather(tail, order) | tail
    fast.jpps_bound._ranked_bound | best == capacity * longest | best <= capacity * longest + 1
    fast.jpps_bound._sweep | max(kept, idle) | idle
    fast.jpps_bound._add | += weighted | += weighted + 1
    fast.jpps_bound._sums_above | return demand, weighted | return demand, weighted + 1
    fast.jpps_bound._reached | >= kept | >= kept - 2
    fast.resource_bounds.resource_bound | counted[job] and (longest | True and (longest
    fast.window_work.sweep_orders | argsort(head), | argsort(tail),
jpps-bound-demands 2
    fast.jpps_bound._sweep | -demand[job] if ending else demand[job] | -1 if ending else 1
adjustments 2
    fast.adjustments.first_rule | orders, capacity, level | orders, capacity - 1, level
    fast.adjustments._screen_first | orders, capacity, job | orders, capacity - 1, job
    fast.adjustments._try_first | overlap > capacity | overlap >= capacity
    fast.adjustments._first_end | return end | return end + 1
    fast.adjustments._try_energy | least < 0 | least <= 0
    fast.adjustments.energy_rule | capacity, level, | capacity - 1, level,
    fast.window_work.owed | return max(0, | return 2**63 + max(0,
    fast.adjustments.no_proposals | = head[job] | = head[job] + 1
    fast.adjustments.propose | = rule, head, | = rule, head + 1,
    fast.window_work.window_work | total - slope * opening | total - slope * opening + 1
adjustments-demands 2
    fast.adjustments.beside_rule | capacity - demand[job] | capacity - demand[job] - 1
tightening 2
    fast.propagation.propagate | return SETTLED, size | return REFUTED, size
    fast.propagation.room_needed | return 2 * ( | return -2 * (
    fast.propagation._follow_arcs | return size | return size + 1
    fast.propagation._adjust | head[job] = new | head[job] = new + 1
    fast.propagation._members | = duration[job], | = duration[job] + 1,
    fast.propagation.record | return size + 1 | return size
    fast.propagation._in_play | size += 1 | size += 2
    fast.adjustments.select | tasks[2][job], | tasks[2][job] + 1,
    fast.explanations.explain | used += 1 | pass
    fast.explanations._need_rival | duration[member[index]] | duration[index + 2]
list-schedules 2
    fast.list_search.largest_tail_first | demand[waiting[1]] > capacity | capacity == 0
    fast.list_search.serial_starts | free[past - 1] < demand[job] | free[past - 1] == 0
    fast.list_search._cut | times[place + 1] = time | times[place + 1] = time - 1
    fast.list_search.lateness | max(makespan, | min(makespan,
linear-position 2
    fast.linear_position.largest_slope_first | duration, weight) | duration, release)
linear-position-slopes 1
    fast.linear_position.solve | (columns.horizon + 1) * | (columns.horizon + 1) +
two-machine-position 2
    fast.two_machine_position.prefix_gaps | pull, mass = duration[0], 1 | pull, mass = 0, 1
two-machine-position-slopes 1
    fast.two_machine_position.best_gaps | force + later * unit | later * unit
common-due-date 2
    fast.transfers.transfers | step = min(left[at], room) | step = left[at]
common-due-date-slopes 1
    fast.transfers.agreeable_amounts | ratio(pull, growth) | ratio(pull, 2 * growth)
slotted-position 1
    fast.slot_transport.filled | values[index] = value | values[index] = value * 2**63
    fast.slot_transport.free_slot | load[slot] < machines | load[slot] < machines - 1
slotted-position 2
    fast.slot_transport.move_unit | asked - paid if | asked + paid if
    fast.slot_transport.place_job | and so_far + cost[slot * jobs + job] < best | and last < 0
    fast.slot_transport.cheapest_unit | + taker] < | + taker] >
    fast.slot_transport.replay | min(tree | max(tree
slotted-position 1
    fast.slot_transport.slot_tables | own[rank] = cost | own[rank] = -cost
guard 1
    fast.choice.choose_engine | magnitude > INT64_MAX | magnitude > INT64_MAX + 1
checker-window 1
    checker.one_machine.urgent_jobs | slack[job] < 0 | slack[job] <= 0
checker-job-set 2
    checker.one_machine.job_set | min(release[job] | max(release[job]
checker-path 2
    checker.critical_path.path | (before, after) not in arcs | False
checker-slots 1
    checker.unit_jobs.slots | sooner >= len(jobs) | sooner > len(jobs)
checker-unit-window 2
    checker.unit_jobs._rounds | // instance.machines | // 1
checker-layers 2
    checker.layers._require_joined | delay >= columns.scale | True
checker-two-thresholds 2
    checker.two_releases.two_thresholds | min(bounds) | max(bounds)
checker-front-loads 2
    checker.two_releases.front_loads | keep(short, second - begin, | keep(short, second - begin + 1,
checker-proof-tree 2
    checker.proof_tree.__init__ | [columns.horizon] | [columns.horizon - 1]
    checker.proof_tree.crowded | start + total <= end | start + total < end
    checker.proof_tree.work | total -= self.duration[without] | pass
    checker.proof_tree.apply_step | windows.opens[job] < start | False
    checker.proof_tree.apply_step | windows.closes[job] > end | False
    checker.proof_tree.apply_step | (len(windows.changes), | (len(windows.changes) + 1,
    checker.proof_tree.undo | self.changes.pop() | self.changes.pop(count)
    checker.proof_tree.proof_tree | windows.undo(depth) | pass
    checker.proof_tree.proof_tree | pending.pop() | pending.pop(0)
    checker.proof_tree.proof_tree | leaves + 1, not pending | leaves + 1, len(pending) < 2
checker-delay-tree 2
    checker.proof_tree.__init__ | columns.scale) - 1 | columns.scale) - 2
    checker.delay_proofs.__init__ | + self.duration[before] | + self.duration[after]
    checker.delay_proofs.next_branch | len(self.arcs) > arcs | False
    checker.delay_proofs.lags | else 0 if node == job | else 1 if node == job
    checker.delay_proofs._take_step | and graph.duration[other] | and True
    checker.delay_proofs._follow_arcs | lag >= least | lag + 1 >= least
checker-resource-proof 2
    checker.resource_proof.__init__ | + sum(self.duration) | + max(self.duration)
    checker.resource_proof.run | self._pending or self.shift | self._pending
    checker.resource_proof._next_branch | [branch] * branch.supposed | [branch]
    checker.resource_proof._is_refuted | lemma.shift is self.shift | True
    checker.resource_proof._is_refuted | [job] >= time | [job] >= time - bool(self.shift)
    checker.resource_proof._follows | and not self.arcs | and True
    checker.resource_proof._follows | 1 - time - self | 2 - time - self
    checker.resource_proof._follows | (job, other) if side else (other, job) | (other, job)
    checker.resource_proof._crowded | own + work > | own + work >=
    checker.resource_proof._crowded | b - time + 1 | b - time + 2
    checker.resource_proof._crowded | duration[j] < end | duration[j] <= end
    checker.resource_proof._tails_before | -start - self | 1 - start - self
    checker.resource_proof._unblocked | anchor[job] < start | anchor[job] <= start
    checker.resource_proof._unblocked | anchor[j] + 1 | anchor[j]
checker-energy 1
    checker.energy.energy | not work or not capacity | not capacity
    checker.energy.energy | > 0 and counted | > -1 and counted
checker-relaxations 2
    checker.bounds._with_preemption | instance.problem != "parallel-rpq" | False
    checker.bounds._one_machine | resource.capacity != 1 | resource.capacity > 3
    checker.resource_proof._follows | len(resources_of(self.subject)) == 1 | True
checker-relaxations 1
    checker.bounds.lower_bound | and has_one_speed(subject) | and True
checker-bounds 1
    checker.bounds.lower_bound | and is_unbroken(subject) | and True
    checker.bounds.verify_bounds | if is_unbroken(subject) | if True
    checker.bounds.verify_tightening | bound <= upper | bound < upper
    checker.bounds.verify_tightening | if replay.limited[job] | if True
checker-cut 2
    checker.parallel_preemptive.cut | reverse=True | reverse=False
    checker.parallel_preemptive._windows | columns.release[job], 0) | columns.release[job] + 1, 0)
    checker.parallel_preemptive._require_shortfall | >= (need, 0) | > (need, 0)
checker-cut-rivals 1
    checker.parallel_preemptive._windows | if columns.counted[job] and | if True and
checker-duals 1
    checker.parallel_preemptive.duals | max(rate - prices | min(rate - prices
    checker.parallel_preemptive.duals | 0 in columns.durations[job] | False
    checker.parallel_preemptive._read_naturals | number < 0 or | False or
checker-lone-job 1
    checker.parallel_preemptive.lone_job | max(instance.speeds | min(instance.speeds
    checker.parallel_preemptive.lone_job | min(time for | max(time for
checker-overload 2
    checker.slotted_position._overload | min(available, instance.machines) | min(available, 1)
checker-position-costs 1
    checker.position_costs.linear_cost | (end + start) | (end + end)
    checker.common_due_date.twice_integral | -columns.early | columns.early
checker-linear-prices 2
    checker.linear_position._prices | envelope.advance(columns.release[job]) | pass
    checker.envelope.add | change * now | change
    checker.envelope.whole_area | self.prices[0] > 0 | self.prices[0] > 1
    checker.envelope._pass_crossing | rise // run * rise | rise // run
    checker.envelope._drop_if_hidden | leaves > ( | leaves > 2 * (
checker-two-machine-prices 2
    checker.two_machine_position._prices | highest[colour::2] | highest[colour:]
checker-due-date-prices 1
    checker.envelope.area_until | self.advance(time) | pass
checker-slotted-prices 1
    checker.slotted_position.objective | starts != ends | len(starts) != len(ends)
    checker.slotted_position._prices | if saving > 0 | if saving > 1
checker-fractions 1
    checker.one_machine.urgent_jobs | (bound - end) * columns.scale | bound - end
checker-unrelated 1
    checker.schedules._check_jobs | duration == 0 < work | False
checker-pieces 2
    checker.schedules._check_machines | start < busy_until | start + 1 < busy_until
checker-machines 1
    checker.schedules._check_jobs | start < last_end[job] | False
checker-capacity 1
    checker.schedules._check_capacity | load > instance.machines | load > instance.machines + 1
checker-limits 2
    checker.schedules._check_windows | last_end[before] + delay: | last_end[before]:
checker-verdict 1
    checker.answers._justify | bound < claimed | bound + 1 < claimed
"""
# No proof is shown to run these: they serve branching, shops, or compiled code alone.
UNPROVED = """
    delay_lists.critical_pair window_search.larger_of
    explanations._inside explanations._need_shifted explanations._need_work lemmas.find_lemma
    lemmas.store_bounds list_search.improve primitives.radix_argsort propagation._after_ancestors
    propagation.distances_to start_search._next_start start_search.choose_job
"""


def faults():
    for block in re.split(r"\n(?! )", TABLE.strip()):
        heading, *rows = block.splitlines()
        subject, jobs = heading.split()
        yield from ((subject, int(jobs), Edit(*row.strip().split(" | "))) for row in rows)


FAULTS = list(faults())


@pytest.mark.parametrize(
    ("subject", "jobs", "edit"), FAULTS, ids=[f"{name}-{edit.function}" for name, _, edit in FAULTS]
)
def test_a_planted_fault_is_refuted(subject, jobs, edit):
    outcome = prove(all_subjects()[subject], jobs, Clock(120), [edit])
    assert outcome.status == "refuted", outcome.reason
    assert re.match("it is false that|the code raises (Index|ZeroDivision)Error", outcome.reason)
    if subject != "guard":
        assert 0 < len(instance_from_json(outcome.counterexample["instance"])) <= jobs


def test_every_kernel_has_a_fault_or_is_known_to_be_unproved(root):
    kernels = {
        f"{file.stem}.{name}"
        for file in (root / "fast").glob("*.py")
        for name in re.findall(r"^@kernel\ndef (\w+)", file.read_text(), re.MULTILINE)
    }
    planted = {edit.function.removeprefix("fast.") for _, _, edit in FAULTS}
    assert kernels - planted == set(UNPROVED.split())


def test_every_kind_of_certificate_has_a_fault_in_its_module():
    planted = {f"schedproof.{edit.function.rpartition('.')[0]}" for _, _, edit in FAULTS}
    for problem in all_problems():
        for kind, prover in import_module(
            f"schedproof.checker.{problem.module}"
        ).CERTIFICATES.items():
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
    wrong = faulty[f"fast.{instance.definition.module}"].solve(copy, Clock())
    objective = None if wrong.objective is None else str(wrong.objective)
    answer = Answer(
        wrong.status, objective, wrong.schedule and [*wrong.schedule], {**wrong.certificate}
    )
    assert not check(instance, answer)
    assert check(instance, solve(instance))
