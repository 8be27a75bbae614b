"""From start times and orders, as programs give them, to whole schedules without preemption."""
