"""The certificates of preemptive jobs with position costs."""
