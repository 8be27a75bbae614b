"""What the other side files share: the definition of a schedule, lemmas about it, and cases."""
