"""Fast algorithms for one machine with precedence delays."""
