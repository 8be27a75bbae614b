"""One machine with precedence delays: its certificates, and the lexicographic order schedules."""
