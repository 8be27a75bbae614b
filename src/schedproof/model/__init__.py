"""What a problem, an instance and an answer are. Everything else builds on this package."""
