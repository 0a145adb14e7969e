"""Scores the crown detector with each labelled tile left out of the fit, then times it on a large mosaic."""
import os
import subprocess
import sys
import time
from pathlib import Path

from harness import ADSPIPE, ROOT, TOOL, WORK, output_of

IMAGERY = Path(os.environ.get("ADS_SHARED", ROOT.parent / "shared")) / "data" / "imagery"
MOSAIC_COLUMNS = 50_000
MOSAIC_ROWS = int(os.environ.get("ADS_MOSAIC_ROWS", 20_000))

# The Yellowstone tile at 20 cm.
TILE_COLUMNS, TILE_ROWS = 624, 517


def placed(source: Path, band: int, corners: list[tuple[int, int]], columns: int, rows: int) -> str:
    """A VRT band that repeats a source at each corner."""
    copies = "".join(
        f"<SimpleSource><SourceFilename>{source}</SourceFilename><SourceBand>{band}</SourceBand>"
        f'<SrcRect xOff="0" yOff="0" xSize="{columns}" ySize="{rows}"/>'
        f'<DstRect xOff="{x}" yOff="{y}" xSize="{columns}" ySize="{rows}"/></SimpleSource>'
        for x, y in corners)
    return f'<VRTRasterBand dataType="Byte" band="{band}">{copies}</VRTRasterBand>'


def mosaic() -> Path:
    """The Yellowstone tile, repeated to the size of the image in Coggins, Coops and Wulder (2010)."""
    target = WORK / f"mosaic_{MOSAIC_ROWS}.tif"
    if target.exists():
        return target

    print("Generating the mosaic...", file=sys.stderr)
    WORK.mkdir(parents=True, exist_ok=True)
    tile = WORK / "mosaic_tile.tif"
    output_of("gdal_translate", "-q", "-r", "average", "-outsize", TILE_COLUMNS, TILE_ROWS, next(IMAGERY.glob("*YELL*.png")), tile)
    corners = [(x, y) for y in range(0, MOSAIC_ROWS, TILE_ROWS) for x in range(0, MOSAIC_COLUMNS, TILE_COLUMNS)]
    bands = "".join(placed(tile, band, corners, TILE_COLUMNS, TILE_ROWS) for band in (1, 2, 3))
    layout = WORK / "mosaic.vrt"
    layout.write_text(
        f'<VRTDataset rasterXSize="{MOSAIC_COLUMNS}" rasterYSize="{MOSAIC_ROWS}"><SRS>EPSG:32612</SRS>'
        f"<GeoTransform>500000,0.2,0,4980000,0,-0.2</GeoTransform>{bands}</VRTDataset>")
    draft = target.with_suffix(".partial.tif")
    output_of("gdal_translate", "-q", "-co", "TILED=YES", "-co", "BIGTIFF=YES", layout, draft)
    draft.rename(target)
    return target


def measure(program: list[str], image: Path) -> str:
    results = ["--output", str(WORK / "crowns.csv"), "--geopackage", str(WORK / "crowns.gpkg"), "--counts", str(WORK / "red.tif")]
    started = time.perf_counter()
    process = subprocess.Popen([*program, "crowns", str(image), "--threads", "2", *results])
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit("adspipe failed")
    return f"{time.perf_counter() - started:.1f} s, {usage.ru_maxrss * 1024 / 1e6:,.0f} MB"


if __name__ == "__main__":
    print(output_of(TOOL, "crowns", IMAGERY), flush=True)
    print(f"Mosaic of {MOSAIC_COLUMNS:,} x {MOSAIC_ROWS:,} pixels: {measure([str(ADSPIPE)], mosaic())}")
