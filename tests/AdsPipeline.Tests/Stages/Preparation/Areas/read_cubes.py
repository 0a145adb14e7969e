"""Prints what xarray finds in each cube that is named, as JSON."""
import json
import sys

import xarray
from osgeo import osr  # type: ignore[import]


def describe(path: str) -> dict[str, object]:
    cube = xarray.open_dataset(path, engine="zarr" if path.endswith(".zarr") else "netcdf4")
    share = cube["damaged_share"]
    mapping = dict(share.coords[share.attrs["grid_mapping"]].attrs)
    latest = share.isel(year=-1)
    worst = latest.isel(latest.argmax(...))
    return {
        "dimensions": list(share.dims),
        "years": cube["year"].values.tolist(),
        "epsg": int(osr.SpatialReference(mapping["crs_wkt"]).GetAuthorityCode(None)),
        "projection": mapping["grid_mapping_name"],
        "meridian": float(mapping["longitude_of_central_meridian"]),
        "damaged_sums": share.astype(float).sum(("y", "x")).values.tolist(),
        "affected_sums": cube["affected_share"].astype(float).sum(("y", "x")).values.tolist(),
        "surveyed_sums": cube["surveyed_share"].astype(float).sum(("y", "x")).values.tolist(),
        "unflown_cells": share.isnull().sum(("y", "x")).values.tolist(),
        "worst_cell": [float(worst["x"]), float(worst["y"]), float(worst)],
    }


print(json.dumps([describe(path) for path in sys.argv[1:]]))
