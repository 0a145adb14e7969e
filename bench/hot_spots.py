"""The hot-spot trials on Malheur's real polygons: false alarms, power, four drawings of one footprint, and seeds.

Scattered and planted years are synthetic: real polygons, moved. Name trials as arguments to run only those.
"""
import functools
import itertools
import math
import os
import random
import shutil
import struct
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np
from harness import ROOT, WORK, print_table, query, run
from numpy.typing import NDArray
from osgeo import ogr, osr

ogr.UseExceptions()

MALHEUR = Path(os.environ.get("ADS_SHARED", ROOT.parent / "shared")).resolve() / "data" / "malheur"
YEARS = range(1994, 2009)
FIRST_TRIAL_YEAR = 1900
CLUSTER_COVER = 0.25
LARGEST_PLANTED_HA = 200
UTM = osr.SpatialReference()
UTM.ImportFromEPSG(26911)

Survey = list[ogr.Geometry]
Row = dict[str, str]


def read(path: str) -> Survey:
    source = ogr.Open(path)
    shapes = []
    for feature in source.GetLayer():
        shape = feature.GetGeometryRef().Clone()
        shape.TransformTo(UTM)
        shapes.append(shape.Buffer(0))
    return [shape for shape in shapes if not shape.IsEmpty()]


FOREST = read(str(MALHEUR / "boundary.gpkg"))[0]
REAL = {year: read(f"/vsizip/{MALHEUR}/ads_{year}.zip") for year in YEARS}


def parts(shape: ogr.Geometry) -> Survey:
    if shape.GetGeometryName() == "POLYGON":
        return [] if shape.IsEmpty() else [shape.Clone()]
    return [part for index in range(shape.GetGeometryCount()) for part in parts(shape.GetGeometryRef(index))]


@functools.cache
def centred_rings(shape: ogr.Geometry) -> list[list[NDArray[np.float64]]]:
    centre = shape.Centroid().GetPoint_2D()
    return [[np.array(ring.GetPoints())[:, :2] - centre for ring in part] for part in parts(shape)]


def moved(shape: ogr.Geometry, x: float, y: float) -> ogr.Geometry:
    """A copy with its centroid at x, y."""
    polygons = centred_rings(shape)
    wkb = [struct.pack("<BII", 1, ogr.wkbMultiPolygon, len(polygons))]
    for rings in polygons:
        wkb.append(struct.pack("<BII", 1, ogr.wkbPolygon, len(rings)))
        wkb += [struct.pack("<I", len(ring)) + (ring + (x, y)).tobytes() for ring in rings]
    return ogr.CreateGeometryFromWkb(b"".join(wkb))


def point_at(x: float, y: float) -> ogr.Geometry:
    point = ogr.Geometry(ogr.wkbPoint)
    point.AddPoint_2D(x, y)
    return point


PREPARED_FOREST = FOREST.CreatePreparedGeometry()
FOREST_BOX = FOREST.GetEnvelope()


def in_forest(chance: random.Random) -> tuple[float, float]:
    west, east, south, north = FOREST_BOX
    while True:
        x, y = chance.uniform(west, east), chance.uniform(south, north)
        if PREPARED_FOREST.Intersects(point_at(x, y)):
            return x, y


def scattered(shapes: Survey, chance: random.Random) -> Survey:
    return [moved(shape, *in_forest(chance)) for shape in shapes]


def write(name: str, surveys: Iterable[Survey]) -> Path:
    """A project with one year for each survey."""
    folder = WORK / "hot-spots" / name
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    file = ogr.GetDriverByName("GPKG").CreateDataSource(str(folder / "damage.gpkg"))
    layer = file.CreateLayer("damage", UTM, ogr.wkbMultiPolygon, ["SPATIAL_INDEX=NO"])
    for field in ("SURVEY_YEAR", "DCA_CODE"):
        layer.CreateField(ogr.FieldDefn(field, ogr.OFTInteger))
    layer.StartTransaction()
    for year, shapes in enumerate(surveys, FIRST_TRIAL_YEAR):
        for shape in shapes:
            feature = ogr.Feature(layer.GetLayerDefn())
            feature.SetField(0, year)
            feature.SetField(1, 11006)
            feature.SetGeometry(ogr.ForceToMultiPolygon(shape))
            layer.CreateFeature(feature)
    layer.CommitTransaction()
    (folder / "pipeline.yaml").write_text(
        f"crs: EPSG:26911\ndamage: [damage.gpkg]\nforest: {{ path: {MALHEUR}/boundary.gpkg }}\nagents: {{ absent: {{ dca: [1] }} }}\n")
    return folder


def tested(project: Path, *settings: str) -> Path:
    options = [part for setting in settings for part in ("--set", setting)]
    run(project / "pipeline.yaml", project / "out", "--stages", "hotspots", *options)
    return project / "out"


def summaries(out: Path) -> list[Row]:
    return query(out, "SELECT * FROM hotspot_summary WHERE agent = 'all' ORDER BY year")


def spots_by_trial(out: Path, level: float = 0.05) -> dict[int, Survey]:
    spots: dict[int, Survey] = {}
    for row in query(out, f"SELECT year, hex(geom_wkb) AS wkb FROM hotspot WHERE agent = 'all' AND p_value <= {level}"):
        spots.setdefault(int(row["year"]) - FIRST_TRIAL_YEAR, []).append(ogr.CreateGeometryFromWkb(bytes.fromhex(row["wkb"])))
    return spots


def mean(rows: list[Row], column: str) -> float:
    return sum(float(row[column]) for row in rows) / len(rows)


def false_alarms() -> None:
    chance = random.Random(1)
    out = tested(write("scattered", (scattered(REAL[YEARS[trial % len(YEARS)]], chance) for trial in range(200))))
    rows = summaries(out)
    least = [float(row["p"]) for row in query(out, "SELECT min(p_value) AS p FROM hotspot WHERE agent = 'all' GROUP BY year")]
    print_table(
        ["Scattered years", "With a significant spot", "With p <= 0.2", "With p <= 0.5", "Hot share", "Expected"],
        [[str(len(rows)), *(str(sum(p <= level for p in least)) for level in (0.05, 0.2, 0.5)),
          f"{mean(rows, 'hot_share'):.3%}", f"{mean(rows, 'expected_hot_share'):.3%}"]])


def scattered_record() -> None:
    """What the other descriptions of pattern say of the real record, and of the same years scattered."""
    chance = random.Random(4)
    measures = {
        "Emerging ha": "SELECT round(emerging_ha) FROM cell_trend_summary WHERE agent = 'all'",
        "Formerly hot ha": "SELECT round(formerly_hot_ha) FROM cell_trend_summary WHERE agent = 'all'",
        "Years with a significant spot": "SELECT count(*) FROM hotspot_summary WHERE agent = 'all' AND significant_hotspots > 0",
        "With Moran's p <= 0.05": "SELECT count(*) FROM transect_pattern WHERE agent = 'all' AND moran_p <= 0.05",
        "With clustered runs": "SELECT count(*) FROM transect_pattern WHERE agent = 'all' AND pattern = 'clustered'",
        "With a hot coarse cell": "SELECT count(DISTINCT year) FROM cell_local_pattern WHERE agent = 'all' AND spot = 'hot'",
    }
    table = []
    for name, surveys in {"real": REAL.values(), "moved": [scattered(shapes, chance) for shapes in REAL.values()]}.items():
        project = write(name, surveys)
        run(project / "pipeline.yaml", project / "out", "--stages", "hotspots,cell_trend,patterns")
        (row,) = query(project / "out", "SELECT " + ", ".join(f'({sql}) AS "{title}"' for title, sql in measures.items()))
        table.append([name, *row.values()])
    print_table(["15 years", *measures], table)


def lone_polygons() -> None:
    chance = random.Random(2)
    by_size = sorted((part for year in YEARS for shape in REAL[year] for part in parts(shape)), key=ogr.Geometry.GetArea)
    chosen = [by_size[round(rank * (len(by_size) - 1) / 19)] for rank in range(1, 20)]
    rows = summaries(tested(write("lone", (scattered([shape], chance) for shape in chosen))))
    print_table(
        ["Lone polygons", "Their areas", "Significant spots", "Hot share", "Expected"],
        [[str(len(rows)), f"{chosen[0].GetArea() / 1e4:.1f} to {chosen[-1].GetArea() / 1e4:,.0f} ha",
          str(sum(int(row["significant_hotspots"]) for row in rows)),
          f"{mean(rows, 'hot_share'):.3%}", f"{mean(rows, 'expected_hot_share'):.3%}"]])


def planted(shapes: Survey, count: int, chance: random.Random) -> tuple[Survey, ogr.Geometry]:
    """A scattered year with some of its polygons gathered, not touching, in a disc that they cover a quarter of; and the disc."""
    chosen = chance.sample([shape for shape in shapes if shape.GetArea() <= LARGEST_PLANTED_HA * 1e4], count)
    radius = math.sqrt(sum(shape.GetArea() for shape in chosen) / CLUSTER_COVER / math.pi)
    x, y = in_forest(chance)
    cluster: Survey = []
    for shape in sorted(chosen, key=ogr.Geometry.GetArea, reverse=True):
        for attempt in itertools.count():
            reach, angle = radius * (1 + attempt / 500) * math.sqrt(chance.random()), chance.uniform(0, math.tau)
            placed = moved(shape, x + reach * math.cos(angle), y + reach * math.sin(angle))
            if not any(placed.Intersects(other) for other in cluster):
                cluster.append(placed)
                break
    return cluster + scattered([shape for shape in shapes if shape not in chosen], chance), point_at(x, y).Buffer(radius)


def power() -> None:
    chance = random.Random(3)
    sizes = [5, 10, 20, 40, 80]
    trials = [(size, year) for size in sizes for year in [*YEARS, *YEARS]]
    surveys, discs = zip(*(planted(REAL[year], size, chance) for size, year in trials))
    out = tested(write("planted", surveys))

    def hits(level: float) -> list[bool]:
        spots = spots_by_trial(out, level)
        return [any(spot.Intersects(disc) for spot in spots.get(index, [])) for index, disc in enumerate(discs)]

    def cell(outcomes: list[bool], size: int, years: Iterable[int]) -> str:
        chosen = [hit for hit, trial in zip(outcomes, trials) if trial[0] == size and trial[1] in years]
        return f"{sum(chosen)} of {len(chosen)}"

    found, hot = hits(0.05), hits(1)
    light = [year for year in YEARS if sum(shape.GetArea() for shape in REAL[year]) < 10_000 * 1e4]
    heavy = [year for year in YEARS if year not in light]
    print_table(
        ["Polygons in the cluster", "Found", "In years under 10,000 ha", "In heavier years", "Heavier years with any hot cell there"],
        [[str(size), cell(found, size, YEARS), cell(found, size, light), cell(found, size, heavy), cell(hot, size, heavy)]
         for size in sizes])


def collected(shapes: Survey) -> ogr.Geometry:
    collection = ogr.Geometry(ogr.wkbMultiPolygon)
    for part in (part for shape in shapes for part in parts(shape)):
        collection.AddGeometry(part)
    return collection


def cut(shapes: Survey, side: int) -> Survey:
    pieces = []
    for shape in shapes:
        west, east, south, north = (math.floor(edge / side) for edge in shape.GetEnvelope())
        for x in range(west * side, (east + 1) * side, side):
            for y in range(south * side, (north + 1) * side, side):
                ring = f"{x} {y}, {x + side} {y}, {x + side} {y + side}, {x} {y + side}, {x} {y}"
                pieces += parts(shape.Intersection(ogr.CreateGeometryFromWkt(f"POLYGON (({ring}))")))
    return pieces


def drawings() -> None:
    dissolved = [parts(collected(shapes).UnionCascaded()) for shapes in REAL.values()]
    drawn = {"dissolved": dissolved, "delivered": list(REAL.values())}
    drawn |= {f"cut-{side}": [cut(shapes, side) for shapes in dissolved] for side in (1920, 480)}
    sql = """
        SELECT any_value(features) AS features, any_value(hot_area_ha) AS hot_area_ha, sum(area_ha) AS core_ha
        FROM hotspot_summary JOIN damage_core USING (year, agent) WHERE agent = 'all' GROUP BY year ORDER BY year"""
    by_year = list(zip(*(query(tested(write(name, surveys)), sql) for name, surveys in drawn.items())))

    def widest_ratio(column: str) -> str:
        values = [[float(row[column]) for row in rows] for rows in by_year]
        return f"{max(max(four) / min(four) for four in values):.4f}"

    columns = ["features", "core_ha", "hot_area_ha"]
    print_table(["Most over least of four drawings, in the worst year", *columns], [["", *map(widest_ratio, columns)]])


def seeds() -> None:
    project = write("real", REAL.values())
    table = []
    for randomizations in (99, 999, 4999):
        setting = f"hotspots.randomizations={randomizations}"
        first = spots_by_trial(tested(project, setting, "seed=1"))
        rows = summaries(project / "out")
        second = spots_by_trial(tested(project, setting, "seed=2"))
        shared: dict[bool, list[float]] = {True: [], False: []}
        for index in first.keys() | second.keys():
            one, other = (collected(spots.get(index, [])).Buffer(0) for spots in (first, second))
            share = 2 * one.Intersection(other).GetArea() / (one.GetArea() + other.GetArea())
            shared[bool(rows[index]["randomizations_needed"])].append(share)
        table.append([str(randomizations), str(len(first)), *(described(shared[asks]) for asks in (True, False))])
    print_table(["Randomizations", "Years with a significant spot", "Ground shared where more are asked for", "Where not"], table)


def described(shares: list[float]) -> str:
    return f"{len(shares)} years: {min(shares):.0%} to {max(shares):.0%}, mean {sum(shares) / len(shares):.0%}" if shares else "no year"


TRIALS: dict[str, Callable[[], None]] = {
    trial.__name__: trial for trial in (false_alarms, scattered_record, lone_polygons, power, drawings, seeds)
}
for trial_name in sys.argv[1:] or TRIALS:
    TRIALS[trial_name]()
