"""The independent checker: the one part of schedproof that an answer's reader has to trust.

It uses the model and the standard library, and solves nothing. `schedules` judges a schedule. A
folder a family turns certificates into bounds, and its `rules` say which problem admits which.
"""
