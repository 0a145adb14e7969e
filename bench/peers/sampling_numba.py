"""
Simple random sampling in Numba, on every core. Each sample is drawn once for all series, which lie side by side so that
LLVM vectorises across them. Five transects are added at a time, to spare loads and stores of the running sums.
"""
import statistics
import time

import numba
import numpy as np
from numpy.typing import NDArray
from scipy import stats

Values = NDArray[np.float64]
Ranks = NDArray[np.uint64]

SIZES = (10, 15, 20, 25, 30, 35, 50, 70)
REPLICATES = 20_000
BATCHES = 16
MEASURES = 5
AT_A_TIME = 5


@numba.njit(fastmath=True, error_model="numpy")  # type: ignore[misc]
def add_rows(series: Values, order: Ranks, size: int, sums: Values, squares: Values) -> None:
    """Indexes are unsigned and no row is sliced, so that the loops hold neither wrap-around checks nor reference counts."""
    whole = size - size % AT_A_TIME
    for at in range(0, whole, AT_A_TIME):
        one, two, three, four, five = order[at], order[at + 1], order[at + 2], order[at + 3], order[at + 4]
        for column in range(len(sums)):
            a, b, c, d, e = series[one, column], series[two, column], series[three, column], series[four, column], series[five, column]
            sums[column] += a + b + c + d + e
            squares[column] += a * a + b * b + c * c + d * d + e * e
    for at in range(whole, size):
        rank = order[at]
        for column in range(len(sums)):
            sums[column] += series[rank, column]
            squares[column] += series[rank, column] ** 2


@numba.njit(fastmath=True, error_model="numpy")  # type: ignore[misc]
def tally(sums: Values, squares: Values, totals: Values, frame: int, size: int, quantile: float, tallies: Values) -> None:
    """Adds one sample's error, its square, the estimated variance, coverage and interval width, and clears the sums."""
    weight, per_line = frame / size, 1 / size
    variance_factor = frame * (frame - size) / size / (size - 1)
    # Short loops with few arrays each: LLVM does not vectorise one in which many might overlap.
    for column in range(len(sums)):
        squares[column] = max(squares[column] - sums[column] * sums[column] * per_line, 0.0) * variance_factor
        tallies[2, column] += squares[column]
    for column in range(len(sums)):
        sums[column] = sums[column] * weight - totals[column]
        tallies[0, column] += sums[column]
        tallies[1, column] += sums[column] * sums[column]
    for column in range(len(sums)):
        half_width = quantile * np.sqrt(squares[column])
        tallies[3, column] += 1.0 if abs(sums[column]) <= half_width else 0.0
        tallies[4, column] += 2 * half_width
        sums[column] = squares[column] = 0


@numba.njit(fastmath=True, error_model="numpy")  # type: ignore[misc]
def batch(series: Values, totals: Values, size: int, quantile: float, seed: int) -> Values:
    np.random.seed(seed)
    frame, columns = series.shape
    order = np.arange(frame).astype(np.uint64)
    sums, squares = np.zeros(columns), np.zeros(columns)
    tallies = np.zeros((MEASURES, columns))
    for _ in range(REPLICATES // BATCHES):
        # A partial Fisher-Yates shuffle, which needs no reset between samples.
        for at in range(size):
            other = at + int(np.random.random() * (frame - at))
            order[at], order[other] = order[other], order[at]
        add_rows(series, order, size, sums, squares)
        tally(sums, squares, totals, frame, size, quantile, tallies)
    return tallies


@numba.njit(parallel=True)  # type: ignore[misc]
def simulate(series: Values, sizes: NDArray[np.int64], quantiles: Values) -> Values:
    """By batch, size, measure and series. Every thread takes all sizes, so that their loads are equal."""
    totals = series.sum(axis=0)
    tallies = np.empty((BATCHES, len(sizes), MEASURES, series.shape[1]))
    for part in numba.prange(BATCHES):
        for index in range(len(sizes)):
            tallies[part, index] = batch(series, totals, sizes[index], quantiles[index], part * len(sizes) + index)
    return tallies


def measure(series: Values) -> tuple[float, Values, Values]:
    """
    The median seconds of nine runs, without compiling, then variance and coverage by series and size.
    Each column of `series` is one series.
    """
    series = np.ascontiguousarray(series)
    sizes = np.array(SIZES)
    quantiles = stats.t.ppf(0.975, sizes - 1)
    simulate(series, sizes, quantiles)

    seconds = []
    for _ in range(9):
        started = time.perf_counter()
        means = simulate(series, sizes, quantiles).sum(axis=0) / REPLICATES
        seconds.append(time.perf_counter() - started)
    return statistics.median(seconds), (means[:, 1] - means[:, 0] ** 2).T, means[:, 3].T
