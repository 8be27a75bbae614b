"""Oracles for one machine with releases, tails, deadlines and maximum costs."""
