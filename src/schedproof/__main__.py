"""Lets `python -m schedproof` stand for `schedproof`."""

from schedproof.cli import main

if __name__ == "__main__":
    main()
