"""Simple random sampling with shared draws: the design that suits matrix products best."""
import statistics
import time

import numpy as np
from scipy import stats

SIZES, REPLICATES, BATCH = [10, 15, 20, 25, 30, 35, 50, 70], 20_000, 1000


def simulate(series: np.ndarray, size: int, random: np.random.Generator) -> np.ndarray:
    """For each series (a column): the mean estimate, its variance, the mean estimated variance, coverage and mean interval width."""
    frame, totals, squares, t = len(series), series.sum(axis=0), series**2, stats.t.ppf(0.975, size - 1)
    sums = np.zeros((5, series.shape[1]))
    # Batches that stay in the cache are faster than one product of all the replicates.
    for _ in range(REPLICATES // BATCH):
        keys = random.random((BATCH, frame))
        chosen = (keys <= np.partition(keys, size - 1, axis=1)[:, size - 1, None]).astype(float)
        sample_sum = chosen @ series
        error = sample_sum * (frame / size) - totals
        variance = np.maximum(chosen @ squares - sample_sum**2 / size, 0) * (frame * (frame - size) / size / (size - 1))
        half_width = t * np.sqrt(variance)
        sums += [error.sum(0), (error**2).sum(0), variance.sum(0), (np.abs(error) <= half_width).sum(0), 2 * half_width.sum(0)]
    bias, squared_error, *others = sums / REPLICATES
    return np.array([totals + bias, squared_error - bias**2, *others])


def measure(series: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
    """The median seconds of five runs, then variance and coverage by series and size."""
    seconds, random = [], np.random.default_rng(1)
    series = np.ascontiguousarray(series)
    for _ in range(5):
        started = time.perf_counter()
        results = np.array([simulate(series, size, random) for size in SIZES])
        seconds.append(time.perf_counter() - started)
    return statistics.median(seconds), results[:, 1].T, results[:, 3].T
