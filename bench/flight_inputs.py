"""The real records of the flight study, and the inputs that are simulated from them."""
import os
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from harness import ROOT
from numpy.typing import NDArray
from osgeo import gdal
from scipy.ndimage import gaussian_filter

gdal.UseExceptions()

Cells = NDArray[np.float64]
DATA = (ROOT / os.environ.get("ADS_SHARED", "../shared") / "data").resolve()
CELL_M = 1000
PARTS_OF_A_CELL = 10
NO_DATA = -9999


@dataclass(frozen=True, eq=False)
class Case:
    settings: dict[str, Any]
    year_field: str
    code_fields: tuple[str, ...]
    bounds: tuple[int, int, int, int] = (0, 0, 0, 0)  # of simulated rasters

    def files(self) -> list[Path]:
        pattern = Path(self.settings["damage"][0]["path"])
        return sorted(pattern.parent.glob(pattern.name))


def agents(**codes: object) -> dict[str, Any]:
    return {name: {"dca": [code]} for name, code in codes.items()}


CASES = {
    "malheur": Case(
        {
            "crs": "EPSG:26911",
            "damage": [{"path": f"{DATA}/malheur/ads_*.zip"}],
            "forest": {"path": f"{DATA}/malheur/boundary.gpkg"},
            "agents": agents(mountain_pine_beetle=11006, western_pine_beetle=11002, douglas_fir_beetle=11007, fir_engraver=11050),
            "transects": {"southwest": [271000, 4824000], "width_m": 900, "length_m": 135000, "count": 155},
        },
        "SURVEY_YEA", ("DCA_CODE",), (271000, 4824000, 406000, 4964000)),
    "vancouver-island": Case(
        {
            "crs": "EPSG:3005",
            "damage": [{"path": f"{DATA}/british-columbia/overview_survey.geojson"}],
            "agents": agents(balsam_bark_beetle="IBB", woolly_adelgid="IAB"),
            "transects": {"width_m": 1000},
        },
        "CAPTURE_YEAR", ("PEST_SPECIES_CODE",), (820000, 340000, 1240000, 700000)),
    "colorado": Case(
        {
            "crs": "EPSG:26913",
            "damage": [{"path": f"{DATA}/colorado/r215_dmg.zip"}],
            "forest": {"path": f"{DATA}/colorado/nlcd_990m.tif", "classes": [41, 42, 43]},
            "transects": {"southwest": [139000, 4072000], "width_m": 3200, "length_m": 625000, "count": 155},
        },
        "", ("DCA1", "DCA2", "DCA3")),
}


def load(path: Path | str, crs: str) -> Any:
    name = f"/vsizip/{path}" if str(path).endswith(".zip") else str(path)
    return gdal.VectorTranslate("", name, format="Memory", dstSRS=crs)


def values_of(layers: Any, fields: tuple[str, ...]) -> set[Any]:
    return {feature[field] for feature in layers.GetLayer(0) for field in fields} - {None}


def agents_by_code(case: Case) -> dict[str, Any]:
    """An agent for every code in the record, however rare."""
    found = {code for path in case.files() for code in values_of(load(path, case.settings["crs"]), case.code_fields)}
    codes = sorted({str(code).removesuffix(".0") for code in found} - {"0", "99999"})
    return agents(**{f"code_{code}": code for code in codes})


def inner_forest(case: Case, folder: Path) -> dict[str, str]:
    """Malheur's damage was clipped to its forest. With the outer 2 km of forest taken off, much damage lies beyond it."""
    folder.mkdir(parents=True, exist_ok=True)
    forest = load(case.settings["forest"]["path"], case.settings["crs"])
    layer = forest.GetLayer(0)
    for feature in layer:
        feature.SetGeometry(feature.GetGeometryRef().Buffer(-2000))
        layer.SetFeature(feature)
    path = folder / "inner_forest.gpkg"
    path.unlink(missing_ok=True)
    gdal.VectorTranslate(str(path), forest, geometryType="PROMOTE_TO_MULTI")
    return {"path": str(path)}


def covered_shares(layers: Any, case: Case, where: str | None = None) -> Cells:
    step = CELL_M / PARTS_OF_A_CELL
    fine = gdal.Rasterize(
        "", layers, format="MEM", outputBounds=case.bounds, xRes=step, yRes=step, burnValues=[1], outputType=gdal.GDT_Byte, where=where
    ).ReadAsArray()
    shares: Cells = fine.reshape(fine.shape[0] // PARTS_OF_A_CELL, PARTS_OF_A_CELL, -1, PARTS_OF_A_CELL).mean(axis=(1, 3))
    return shares


@cache
def damaged_shares(case: Case) -> dict[int, Cells]:
    shares = {}
    for path in case.files():
        layers = load(path, case.settings["crs"])
        for year in values_of(layers, (case.year_field,)):
            shares[int(year)] = covered_shares(layers, case, f"{case.year_field} = {year}")
    return shares


def simulated_rasters(case: Case, kind: str, correlation: float, folder: Path) -> list[dict[str, Any]]:
    """
    Each year's damaged share of 1 km cells plus normal noise, with this correlation on the forest's cells.
    The noise is white, or patchy (smoothed over 2 km); `clouded` is white with a third of the cells missing, in blobs.
    """
    folder.mkdir(parents=True, exist_ok=True)
    crs = case.settings["crs"]
    forest: Any = covered_shares(load(case.settings["forest"]["path"], crs), case) > 0 if "forest" in case.settings else slice(None)

    def standardised(cells: Cells) -> Cells:
        scores: Cells = (cells - float(cells[forest].mean())) / float(cells[forest].std())
        return scores

    sources = []
    for year, damage in sorted(damaged_shares(case).items()):
        random = np.random.default_rng([1, year])
        noise = gaussian_filter(random.normal(size=damage.shape), 2 if kind == "patchy" else 0)
        values = correlation * standardised(damage) + np.sqrt(1 - correlation**2) * standardised(noise)
        if kind == "clouded":
            clouds = gaussian_filter(random.normal(size=damage.shape), 5)
            values[clouds > np.quantile(clouds, 2 / 3)] = NO_DATA

        path = folder / f"{year}.tif"
        write_raster(path, values, case)
        sources.append({"path": str(path), "year": year})
    return sources


def write_raster(path: Path, values: Cells, case: Case) -> None:
    raster = gdal.GetDriverByName("GTiff").Create(str(path), values.shape[1], values.shape[0], 1, gdal.GDT_Float32)
    raster.SetGeoTransform((case.bounds[0], CELL_M, 0, case.bounds[3], 0, -CELL_M))
    raster.SetProjection(case.settings["crs"])
    raster.GetRasterBand(1).SetNoDataValue(NO_DATA)
    raster.GetRasterBand(1).WriteArray(values)
    raster.FlushCache()
