"""Z3 and PuLP models of every shop, project and objective without preemption."""
