"""What the benchmarks share."""

import os
import statistics
import subprocess
import sys
import time


def measure(*arguments, accept=(0,)):
    """Seconds and peak MiB of one Python process."""
    started = time.perf_counter()
    quiet = subprocess.DEVNULL
    process = subprocess.Popen([sys.executable, *arguments], stdout=quiet, stderr=quiet)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - started
    if os.waitstatus_to_exitcode(status) not in accept:
        sys.exit(f"Failed: python {' '.join(map(str, arguments))}")
    return seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def cache_bytecode(folder):
    """An installed package has its bytecode, so the processes that are timed may cache theirs."""
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ["PYTHONPYCACHEPREFIX"] = str(folder / "bytecode")


def side_by_side(*jobs, runs=7):
    """The median seconds of each. They take turns, after a first round that warms the caches."""

    def timed(job):
        started = time.perf_counter()
        job()
        return time.perf_counter() - started

    rounds = [[timed(job) for job in jobs] for _ in range(runs + 1)][1:]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]
