"""Fast algorithms for identical machines and cumulative resources, without preemption."""
