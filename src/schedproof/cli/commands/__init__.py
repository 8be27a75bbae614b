"""The commands, one a module of the same name.

Each has a function `command`, whose docstring is its help and ends with an example. It may have
`CONTEXT`, the command's Typer context settings.
"""
