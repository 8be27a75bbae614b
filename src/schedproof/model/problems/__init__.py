"""What each problem accepts, in a module a family, and finding one by its name or notation."""
