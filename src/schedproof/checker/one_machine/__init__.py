"""The certificates of one machine with releases, tails, deadlines and maximum costs."""
