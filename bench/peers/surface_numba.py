"""Randomized density surfaces in Numba on two threads, in single precision.

Each polygon is smoothed once, beforehand, into a stamp. A surface is then the sum of the stamps at random forest cells. The
stamps are sorted into bands of rows that fit the cache, and added eight cells at a time, because LLVM leaves such short rows scalar.
"""
import statistics
import time
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic
from numpy.typing import NDArray

from .surface_scipy import RADIUS, Surfaces

Floats = NDArray[np.float32]
Integers = NDArray[np.int64]
Function = TypeVar("Function", bound=Callable[..., Any])

LANES = 8
BAND_ROWS = 32


def compiled(parallel: bool = False) -> Callable[[Function], Function]:
    return cast(Callable[[Function], Function], numba.njit(fastmath=True, error_model="numpy", parallel=parallel))


def lanes_adder(_: Any, target: Any, at: Any, source: Any, start: Any) -> tuple[Any, Callable[..., Any]]:
    """target[at:at + LANES] += source[start:start + LANES], as one vector."""
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def pointer(position: int) -> Any:
            data = context.make_array(signature.args[position])(context, builder, arguments[position]).data
            return builder.bitcast(builder.gep(data, [arguments[position + 1]]), ir.VectorType(ir.FloatType(), LANES).as_pointer())

        builder.store(builder.fadd(builder.load(pointer(0), align=4), builder.load(pointer(2), align=4)), pointer(0), align=4)
        return context.get_dummy_value()

    return numba.void(target, at, source, start), generate


add_lanes = intrinsic(lanes_adder)


@compiled()
def fill_stamps(stamps: Floats, corners: Integers, widths: Integers, weights: NDArray[np.float64], kernel: NDArray[np.float64]) -> None:
    """Adds the kernel for each cell that a polygon covers."""
    for cell in range(len(weights)):
        for row in range(len(kernel)):
            for column in range(len(kernel)):
                stamps[corners[cell] + row * widths[cell] + column] += weights[cell] * kernel[row, column]


@compiled(parallel=True)
def draw_places(forest: Floats, places: Integers) -> None:
    """Cells in proportion to their forest share, by rejection."""
    for feature in numba.prange(len(places)):
        cell = int(np.random.random() * len(forest))
        while np.random.random() >= forest[cell]:
            cell = int(np.random.random() * len(forest))
        places[feature] = cell


@compiled()
def sort_into_bands(tops: Integers, heights: Integers, rows: int) -> tuple[Integers, Integers]:
    """Where each band's features start, and the features."""
    first = np.maximum(tops, 0) // BAND_ROWS
    last = np.minimum(tops + heights - 1, rows - 1) // BAND_ROWS
    starts = np.zeros((rows - 1) // BAND_ROWS + 2, np.int64)
    for feature in range(len(tops)):
        for band in range(first[feature], last[feature] + 1):
            starts[band + 1] += 1
    starts = np.cumsum(starts)
    filled = starts.copy()
    members = np.empty(starts[-1], np.int64)
    for feature in range(len(tops)):
        for band in range(first[feature], last[feature] + 1):
            members[filled[band]] = feature
            filled[band] += 1
    return starts, members


@compiled(parallel=True)
def paint(canvas: Floats, stamps: Floats, starts: Integers, heights: Integers, widths: Integers, tops: Integers, lefts: Integers) -> None:
    rows, stride = canvas.shape
    cells = canvas.reshape(-1)
    band_starts, members = sort_into_bands(tops, heights, rows)
    for band in numba.prange(len(band_starts) - 1):
        band_top: Any = np.int64(band) * BAND_ROWS
        band_end = min(band_top + BAND_ROWS, rows)
        cells[band_top * stride:band_end * stride] = 0
        for member in range(band_starts[band], band_starts[band + 1]):
            feature = members[member]
            top, left, width, start = tops[feature], lefts[feature], widths[feature], starts[feature]
            for row in range(max(top, band_top), min(top + heights[feature], band_end)):
                for column in range(0, width, LANES):
                    add_lanes(cells, row * stride + left + column, stamps, start + (row - top) * width + column)


class Stamps:
    """Takes the same inputs as the FFT peer. The canvas has a margin at each side, so that no row of a stamp needs clipping."""

    def __init__(self, inputs: Surfaces, forest: Floats) -> None:
        self.columns: int = inputs.columns
        self.cell_ha: float = inputs.grid["cell_size"] ** 2 / 1e4
        self.forest = forest
        firsts = np.flatnonzero(np.diff(inputs.feature, prepend=-1))
        owner = np.cumsum(np.diff(inputs.feature, prepend=-1) > 0) - 1
        self.observed = ((inputs.row - inputs.row_offset) * self.columns + inputs.column - inputs.column_offset)[firsts]
        self.top = np.minimum.reduceat(inputs.row_offset, firsts) - inputs.reach
        self.left = np.minimum.reduceat(inputs.column_offset, firsts) - inputs.reach
        self.heights = np.maximum.reduceat(inputs.row_offset, firsts) + inputs.reach + 1 - self.top
        self.widths = -((self.left - np.maximum.reduceat(inputs.column_offset, firsts) - inputs.reach - 1) // LANES) * LANES
        self.starts = np.concatenate([[0], np.cumsum(self.heights * self.widths)])
        self.stamps = np.zeros(self.starts[-1], np.float32)
        self.margin = int(self.widths.max())
        self.canvas = np.zeros((inputs.rows, self.columns + 2 * self.margin), np.float32)

        offsets = np.arange(-inputs.reach, inputs.reach + 1) * inputs.grid["cell_size"]
        kernel = 3 / (np.pi * RADIUS**2) * np.maximum(0, 1 - (offsets[:, None] ** 2 + offsets**2) / RADIUS**2) ** 2 * 1e4
        row_in_stamp = inputs.row_offset - inputs.reach - self.top[owner]
        column_in_stamp = inputs.column_offset - inputs.reach - self.left[owner]
        corners = self.starts[owner] + row_in_stamp * self.widths[owner] + column_in_stamp
        fill_stamps(self.stamps, corners, self.widths[owner], np.ascontiguousarray(inputs.weight), kernel)

    def surface(self, places: Integers) -> Floats:
        row, column = np.divmod(places, self.columns)
        paint(self.canvas, self.stamps, self.starts, self.heights, self.widths, row + self.top, column + self.left + self.margin)
        return self.canvas[:, self.margin:self.margin + self.columns]

    def measure(self) -> tuple[float, float]:
        """The median seconds of 99 surfaces, and the weight on the last."""
        seconds = []
        places = np.empty_like(self.observed)
        for _ in range(99):
            started = time.perf_counter()
            draw_places(self.forest, places)
            surface = self.surface(places)
            seconds.append(time.perf_counter() - started)
        return statistics.median(seconds), float(surface.sum(dtype=float)) * self.cell_ha
