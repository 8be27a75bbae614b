"""The certificate `nogoods`, which serves every problem without preemption.

`certificate`, `variables` and `constraints` read it, and translate what it declares into a system
over integers. `implied` decides: it holds that system against the instance's `facts`, with `ranges`
and `capacities`, and has `replay` follow the lemmas. docs/reference/nogoods.md has the format.
"""
