"""What the families' models share: the edges to Z3 and PuLP, exact programs, and size limits."""
