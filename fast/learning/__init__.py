"""A search that learns nogoods (lazy clause generation), and the proof that it writes.

It knows variables, arcs, inequalities and resources, as `system` defines them, and no problem.
`trail` holds its bounds. `arcs`, `nogoods`, `linear`, `timetable`, `edge_finding` and `energy`
raise them. `analysis` learns from a conflict, and `proof` logs how. `search` is the loop over
these kernels, and `learner` drives it from Python.
"""
