"""How a case is put to a program: cut down to what it takes, and written where it looks."""
