"""Pictures of schedules and their certificates."""
