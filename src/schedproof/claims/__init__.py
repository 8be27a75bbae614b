"""The ledger: each statement of the five papers as an executable record."""
