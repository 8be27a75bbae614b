"""How a kernel runs: its marker, the choice of engine, compiling, and the cache."""
