"""The steps that induction needs, for every size. A module lists its own in `OBLIGATIONS`.

Each step speaks of a few arbitrary jobs and of sums over the others, so it has no size. Times are
real numbers unless a step says otherwise. docs/explanation/obligations.md says how the steps are
joined.
"""
