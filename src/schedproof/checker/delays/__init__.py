"""The certificates of one machine with precedence delays."""
