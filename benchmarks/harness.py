"""What every benchmark shares: timing, memory, the row of the table, and the C++ baseline."""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

HERE = Path(__file__).parent
DATA = HERE.parent.parent / "shared" / "data"


class Row(NamedTuple):
    """One line of the table. Times are seconds, and `met` is None where there is no target."""

    work: str
    result: str
    target: str = ""
    met: bool | None = None
    ours: float | None = None
    peer: float | None = None
    growth: float | None = None  # our time at n over our time at n / 10
    megabytes: int | None = None


def timed(action, repeats=3):
    """Return the least time of several runs, and the last result. With repeats, that is warm."""
    best = float("inf")
    for _ in range(repeats):
        result = None  # free the previous result first
        start = time.perf_counter()
        result = action()
        best = min(best, time.perf_counter() - start)
    return best, result


def peak_megabytes():
    """Return this process's peak so far. Each benchmark function has a process of its own."""
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak // 2**20 if sys.platform == "darwin" else peak // 2**10


def within(work, ours, peer, peer_name, factor, memory_limit=None, growth=None):
    """A row for "at most `factor` times the peer's time"."""
    result, target = f"{ours / peer:.2f}x the time of {peer_name}", f"at most {factor}x"
    return _ratio_row(work, result, target, ours <= factor * peer, ours, peer, memory_limit, growth)


def faster(work, ours, peer, peer_name, factor, memory_limit=None, growth=None, capped=False):
    """A row for "at least `factor` times as fast". `capped` says that the peer was cut short."""
    result = f"{'over ' * capped}{peer / ours:.1f}x as fast as {peer_name}"
    target = f"at least {factor}x"
    return _ratio_row(work, result, target, peer >= factor * ours, ours, peer, memory_limit, growth)


def _ratio_row(work, result, target, met, ours, peer, memory_limit, growth):
    megabytes = peak_megabytes()
    if memory_limit:
        target, met = f"{target}, under {memory_limit} MB", met and megabytes < memory_limit
    return Row(work, result, target, met, ours, peer, growth, megabytes)


def require_same(ours, theirs):
    if ours != theirs:
        raise SystemExit(f"the two sides disagree: we have {ours}, and the peer has {theirs}")


def require_data():
    if not DATA.is_dir():
        raise FileNotFoundError("the public benchmarks are not in ../shared/data")
    return DATA


def carlier_columns(count, spread=18, seed=0):
    """Carlier's random family: durations 1 to 50, and heads and tails up to count * spread."""
    random = np.random.default_rng(seed)
    return {
        "release": random.integers(1, count * spread + 1, count),
        "duration": random.integers(1, 51, count),
        "tail": random.integers(1, count * spread + 1, count),
    }


def jackson_in_cpp(columns):
    """Return the seconds and the makespan of the C++ baseline."""
    rows = zip(*(columns[name].tolist() for name in ("release", "duration", "tail")), strict=True)
    with tempfile.TemporaryDirectory() as folder:
        program, jobs = Path(folder) / "jackson", Path(folder) / "jobs"
        subprocess.run(["g++", "-O2", "-o", program, HERE / "jackson.cpp"], check=True)
        with open(jobs, "w") as file:
            file.writelines(f"{release} {duration} {tail}\n" for release, duration, tail in rows)
        with open(jobs) as file:
            makespan, _, seconds = subprocess.check_output([program], stdin=file).split()
    return float(seconds), int(makespan)
