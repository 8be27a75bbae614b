"""The lexicographic order schedules: their labels, their pieces and their layers."""
