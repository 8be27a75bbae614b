"""One plain search for every shop, project and objective without preemption."""
