"""What knows nothing of scheduling: heaps, trees, graphs, flows and exact linear programming."""
