"""The 30 m warp on two threads. Only gdalwarp is timed; classing and summing its output are not."""
import subprocess
import time
from pathlib import Path

import numpy as np
from osgeo import gdal

WEST, SOUTH, LENGTH, WIDTH, STRIPS, CELL = 139_000, 4_072_000, 625_000, 3200, 155, 30


def measure(project: Path) -> tuple[float, np.ndarray]:
    """Seconds, and each strip's forest in hectares."""
    warped = project / "warped.tif"
    started = time.perf_counter()
    subprocess.run([
        "gdalwarp", "-q", "-overwrite", "-multi", "-wo", "NUM_THREADS=2", "-wm", "512", "-r", "near", "-t_srs", "EPSG:26913",
        "-te", *map(str, [WEST, SOUTH, WEST + LENGTH, SOUTH + WIDTH * STRIPS]), "-tr", str(CELL), str(CELL), "-tap",
        "-co", "TILED=YES", project / "land_cover.tif", warped,
    ], check=True)
    seconds = time.perf_counter() - started

    raster = gdal.Open(str(warped))
    west, _, _, north, _, _ = raster.GetGeoTransform()
    sides = west + CELL * np.arange(raster.RasterXSize + 1)
    column_share = (np.diff(np.clip(sides, WEST, WEST + LENGTH)) / CELL).astype(np.float32)
    blocks = (raster.ReadAsArray(0, top, raster.RasterXSize, min(512, raster.RasterYSize - top)) for top in range(0, raster.RasterYSize, 512))
    by_row = np.concatenate([((block >= 41) & (block <= 43)) @ column_share for block in blocks]).astype(float)
    from_south = np.concatenate([[0], np.cumsum(by_row[::-1])])
    row_edges = north - CELL * np.arange(raster.RasterYSize, -1, -1)
    warped.unlink()
    return seconds, np.diff(np.interp(SOUTH + WIDTH * np.arange(STRIPS + 1), row_edges, from_south)) * CELL * CELL / 1e4
