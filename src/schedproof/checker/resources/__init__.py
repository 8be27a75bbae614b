"""The certificates of identical machines and cumulative resources, without preemption."""
