"""Contracts of the kernels in `fast`: their schedules are feasible and optimal."""
