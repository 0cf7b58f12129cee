"""`python -m validation.speed [TOPIC ...] [--write]`: time and memory, as ratios to a peer in one run."""

import multiprocessing
import os
import platform
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from threadpoolctl import threadpool_limits

from validation.table import Unavailable, run


@dataclass(frozen=True)
class Measurement:
    """A figure and its target. A missed target is shown; only inaccurate results fail the run."""

    what: str
    value: float
    sense: Literal["at most", "at least"]
    target: float
    detail: str = ""
    accurate: bool = True

    @property
    def failed(self) -> bool:
        return not self.accurate

    def cells(self) -> list[str]:
        met = self.value <= self.target if self.sense == "at most" else self.value >= self.target
        verdict = "INACCURATE" if self.failed else "met" if met else "missed"
        return [self.what, f"{self.value:.4g}", f"{self.sense} {self.target:.4g}", verdict, self.detail]


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The least processor time that `work` takes on one core. Repeats leave imports and compiling out."""
    times = []
    with threadpool_limits(1):
        for _ in range(repeats):
            start = time.process_time()
            work()
            times.append(time.process_time() - start)
    return min(times)


def peak_megabytes(work: Callable[..., object], *arguments: object) -> float:
    """The peak resident memory of a new process that calls a module-level function."""
    if sys.platform != "linux":
        raise Unavailable("peak memory is measured on Linux only")
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_peak_after, work, *arguments).result()


def _peak_after(work: Callable[..., object], *arguments: object) -> float:
    work(*arguments)
    # Unlike getrusage, this starts from nothing in a spawned process.
    return float(_system_field("/proc/self/status", "VmHWM").split()[0]) / 1024


def _system_field(path: str, name: str) -> str:
    lines = Path(path).read_text().splitlines() if Path(path).exists() else []
    return next((line.partition(":")[2].strip() for line in lines if line.startswith(name)), "")


if __name__ == "__main__":
    processor = _system_field("/proc/cpuinfo", "model name") or platform.processor()
    machine = f"{processor}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}."
    header = ["measure", "figure", "target", "", "detail"]
    sys.exit(run("validation.benchmarks", "performance.md", header, machine))
