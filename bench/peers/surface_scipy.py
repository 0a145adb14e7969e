"""Randomized density surfaces by FFT on two threads, in double precision. The kernel's transform and the sampling table are made beforehand."""
import statistics
import time
from pathlib import Path

import numpy as np
from osgeo import gdal
from scipy import fft

RADIUS = 2000


class Surfaces:
    def __init__(self, project: Path, grid: dict) -> None:
        self.grid, self.rows, self.columns, cell = grid, grid["rows"], grid["columns"], grid["cell_size"]
        cells = np.fromfile(project / "cells.f64").reshape(-1, 6).T
        self.feature, anchor_column, anchor_row, self.column, self.row = cells[:5].astype(int)
        self.weight, self.column_offset, self.row_offset = cells[5], self.column - anchor_column, self.row - anchor_row
        self.cumulative_forest = np.cumsum(np.fromfile(project / "forest.f32", np.float32), dtype=float)
        self.reach = int(RADIUS // cell)
        offsets = np.arange(-self.reach, self.reach + 1) * cell
        near = np.maximum(0, 1 - (offsets[:, None] ** 2 + offsets**2) / RADIUS**2)
        self.shape = [fft.next_fast_len(side + 2 * self.reach, real=True) for side in (self.rows, self.columns)]
        self.kernel = fft.rfft2(3 / (np.pi * RADIUS**2) * near**2 * 1e4, self.shape)

    def smooth(self, row: np.ndarray, column: np.ndarray) -> np.ndarray:
        inside = (row >= 0) & (row < self.rows) & (column >= 0) & (column < self.columns)
        weights = np.bincount((row * self.shape[1] + column)[inside], self.weight[inside], self.shape[0] * self.shape[1]).reshape(self.shape)
        spectrum = fft.rfft2(weights, workers=2)
        spectrum *= self.kernel
        return fft.irfft2(spectrum, self.shape, workers=2, overwrite_x=True)[self.reach:self.reach + self.rows, self.reach:self.reach + self.columns]

    def randomized(self, random: np.random.Generator) -> np.ndarray:
        places = np.searchsorted(self.cumulative_forest, random.random(self.feature[-1] + 1) * self.cumulative_forest[-1])
        row, column = np.divmod(places[self.feature], self.columns)
        return self.smooth(row + self.row_offset, column + self.column_offset)

    def measure(self) -> tuple[float, float]:
        """The median seconds of 15 surfaces, and the weight on the last."""
        seconds, random = [], np.random.default_rng(1)
        for _ in range(15):
            started = time.perf_counter()
            surface = self.randomized(random)
            seconds.append(time.perf_counter() - started)
        return statistics.median(seconds), surface.sum() * self.grid["cell_size"] ** 2 / 1e4

    def worst_difference(self, density: Path) -> float:
        """From adspipe's observed surface, as a share of the peak. The border is left out: polygons that cross it are not among the inputs."""
        raster, border = gdal.Open(str(density)), 60
        west, cell, _, north, _, _ = raster.GetGeoTransform()
        theirs = raster.ReadAsArray(round((self.grid["west"] - west) / cell), round((north - self.grid["north"]) / cell), self.columns, self.rows)
        return np.abs(self.smooth(self.row, self.column) - theirs)[border:-border, border:-border].max() / theirs.max()
