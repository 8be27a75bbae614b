"""The independent checker: the one part of schedproof that an answer's reader has to trust.

It uses the model and the standard library, and solves nothing. Each problem's module has

- `objective(instance, timeline)`, the value of a schedule that `schedules` has accepted, and
- `CERTIFICATES`, from each kind to a function that returns the `Proof` that it amounts to.
"""
