"""Starting the command line.

The least wall time of ten new processes each, the interpreter's own start included in both.
"""

import subprocess
import sys
import time
from collections.abc import Iterator

from validation.speed import Measurement


def rows() -> Iterator[Measurement]:
    ours, peer = _least("-m", "femsec", "--help"), _least("-c", "import skfem")
    detail = f"{1e3 * ours:.0f} ms against {1e3 * peer:.0f} ms"
    yield Measurement("`femsec --help` over importing scikit-fem", ours / peer, "at most", 1 / 3, detail)


def _least(*arguments: str) -> float:
    times = []
    for _ in range(10):
        start = time.perf_counter()
        subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
        times.append(time.perf_counter() - start)
    return min(times)
