"""How far the three costliest stages are from what this machine could do: the work that each needs, at measured rates."""
import math
import os
import time
from collections.abc import Callable
from pathlib import Path

import numba
import numpy as np

from harness import cold_run, print_table, query, workload
from peers.surface_numba import LANES, Floats, add_lanes, compiled
from peers.surface_scipy import RADIUS

THREADS = 2
CELL_M = 200
LARGE = 500_000_000


def best_rate(amount: float, work: Callable[[], object]) -> float:
    def seconds() -> float:
        started = time.perf_counter()
        work()
        return time.perf_counter() - started

    return amount / min(seconds() for _ in range(4))


@compiled(parallel=True)
def add_rows(targets: Floats, source: Floats, times: int) -> None:
    for thread in numba.prange(len(targets)):
        target = targets[thread]
        for _ in range(times):
            for cell in range(0, len(source), LANES):
                add_lanes(target, cell, source, cell)


def additions_a_second() -> float:
    """In the fastest cache, eight at a time."""
    targets = np.zeros((THREADS, 2048), np.float32)
    source = np.ones(2048, np.float32)
    times = 2_000_000
    return best_rate(targets.size * times, lambda: add_rows(targets, source, times))


def bytes_written_a_second(path: Path) -> float:
    content = os.urandom(LARGE)

    def write() -> None:
        with open(path, "wb") as file:
            file.write(content)
            os.fsync(file.fileno())
        path.unlink()

    return best_rate(LARGE, write)


def main() -> None:
    project = workload("state")
    out = project / "out"
    stages = cold_run(project, out).stages

    stamps = float(query(out, "SELECT sum(features * randomizations) AS stamps FROM hotspot_summary")[0]["stamps"])
    tables = sum(path.stat().st_size for path in [out / "ads.duckdb", *out.glob("tables/*.parquet")])
    rasters = sum(path.stat().st_size for path in out.glob("rasters/density/*.tif"))
    disk = bytes_written_a_second(project / "written.bin")
    needs = [
        ("hotspots", "additions", stamps * math.pi * (RADIUS / CELL_M) ** 2, additions_a_second()),
        ("density", "bytes written", rasters, disk),
        ("publish", "bytes written", tables, disk),
    ]
    rows = []
    for stage, unit, amount, rate in needs:
        seconds, limit = stages[stage][0], amount / rate
        rows.append([stage, f"{amount:.2g} {unit}", f"{rate:.2g}", f"{limit:.2f} s", f"{seconds:.1f} s", f"{seconds / limit:.0f}x"])
    print_table(["Stage", "Needs at least", "The machine's rate, a second", "Limit", "Takes", "Distance"], rows)


if __name__ == "__main__":
    main()
