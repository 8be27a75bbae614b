"""Drawing for `--gantt`, whatever the user's Matplotlib is set up for."""

import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager

from schedproof.plots.saving import standard_settings


@contextmanager
def drawing() -> Iterator[None]:
    """Load Matplotlib, and give it its standard settings for a block."""
    # A home folder that cannot be written makes Matplotlib complain, and then work regardless.
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    os.environ.pop("MPLBACKEND", None)  # none is used, and one that is not installed is fatal
    with standard_settings():
        yield
