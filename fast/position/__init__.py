"""Fast algorithms for preemptive jobs with position costs."""
