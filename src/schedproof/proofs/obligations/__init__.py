"""The steps that induction needs, for every size."""
