"""Long runs of the project's own differential tests and claims."""
