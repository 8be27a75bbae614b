"""The `schedproof` command."""

from schedproof.cli.application import main

__all__ = ["main"]
