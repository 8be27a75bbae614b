"""Tests of the wording that is shared by the terminal, the pictures and the notebook."""
