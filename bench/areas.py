"""Zones and grids on the synthetic state: against PostGIS, sf and terra, and within the pipeline.

ADS_BENCH_PART is the share of the state, from the south, on which all are timed (default 0.25).
ADS_BENCH_ONLY is peers, run or scale, to do only that.
"""
import math
import os
import random
import sys
from pathlib import Path

from osgeo import gdal, ogr, osr

from harness import TOOL, cold_run, output_of, print_table, query, run, workload
from peers import areas_postgis

WEST, SOUTH, WIDTH, HEIGHT = 139_000, 4_072_000, 625_000, 496_000
PLOT_RADIUS = 800
WORKS = {"counties_64": "64 counties", "plots_10000": "10,000 plots", "grid": "1 km grid"}
gdal.UseExceptions()


def counties(across: int, up: int) -> list[ogr.Geometry]:
    """A lattice whose lines wander, with a vertex every 200 m or so."""
    def corner(column: float, row: float) -> str:
        x, y = WEST + WIDTH * column / across, SOUTH + HEIGHT * row / up
        east = x + 2500 * math.sin(y / 7000) + 200 * math.sin(y / 600)
        north = y + 2500 * math.sin(x / 9000) + 200 * math.sin(x / 700)
        return f"{east:.2f} {north:.2f}"

    wide, tall = WIDTH // across // 200, HEIGHT // up // 200
    ring = [(i / wide, 0.0) for i in range(wide)] + [(1.0, i / tall) for i in range(tall)]
    ring += [(1 - i / wide, 1.0) for i in range(wide)] + [(0.0, 1 - i / tall) for i in range(tall + 1)]
    return [
        ogr.CreateGeometryFromWkt(f"POLYGON(({','.join(corner(column + x, row + y) for x, y in ring)}))")
        for row in range(up) for column in range(across)]


def plots(count: int) -> list[tuple[int, int]]:
    draw = random.Random(1)
    return [(WEST + draw.randrange(WIDTH), SOUTH + draw.randrange(HEIGHT)) for _ in range(count)]


def write_layers(project: Path) -> None:
    crs = osr.SpatialReference()
    crs.ImportFromEPSG(26913)
    for across, up in [(8, 8), (32, 20)]:
        file = ogr.GetDriverByName("GPKG").CreateDataSource(str(project / f"counties_{across * up}.gpkg"))
        layer = file.CreateLayer("counties", crs, ogr.wkbPolygon)
        layer.CreateField(ogr.FieldDefn("name", ogr.OFTString))
        for number, outline in enumerate(counties(across, up)):
            feature = ogr.Feature(layer.GetLayerDefn())
            feature.SetField("name", f"County {number}")
            feature.SetGeometry(outline)
            layer.CreateFeature(feature)
    for count in [1000, 10_000]:
        rows = [f"P{number},{x},{y}\n" for number, (x, y) in enumerate(plots(count))]
        (project / f"plots_{count}.csv").write_text("name,x,y\n" + "".join(rows))


def write_part(project: Path, folder: Path, share: float) -> None:
    """The last year's damage and the zones in the south of the state, as the same text for every program."""
    def write(name: str, shapes: list[tuple[int, ogr.Geometry]]) -> None:
        kept = [(key, shape) for key, shape in shapes if shape.GetEnvelope()[2] < SOUTH + share * HEIGHT and shape.IsValid()]
        (folder / f"{name}.tsv").write_text("".join(f"{key}\t{shape.ExportToWkt()}\n" for key, shape in kept))

    folder.mkdir(exist_ok=True)
    year = gdal.VectorTranslate("", f"/vsizip/{max(project.glob('damage_*.zip'))}", format="Memory", dstSRS="EPSG:26913")
    write("damage", [(feature["DCA_CODE"], feature.GetGeometryRef().Clone()) for feature in year.GetLayer(0)])
    write("counties_64", list(enumerate(counties(8, 8))))
    write("plots_10000", list(enumerate(ogr.CreateGeometryFromWkt(f"POINT({x} {y})").Buffer(PLOT_RADIUS, 16) for x, y in plots(10_000))))


def worst_difference(folder: Path, work: str, peer: str) -> float:
    def read(program: str) -> dict[tuple[str, str], float]:
        rows = [line.split("\t") for line in (folder / f"{work}_{program}.tsv").read_text().splitlines()]
        return {(series, place): float(hectares) for series, place, hectares in rows}

    ours, theirs = read("ours"), read(peer)
    return max(abs(ours.get(key, 0) - theirs.get(key, 0)) for key in ours.keys() | theirs.keys())


def against_peers(project: Path) -> bool:
    share = float(os.environ.get("ADS_BENCH_PART", "0.25"))
    folder = project / f"part_{share}"
    if not (folder / "plots_10000.tsv").exists():
        write_part(project, folder, share)

    rows, agrees = [], True
    with areas_postgis.server() as socket:
        for work, title in WORKS.items():
            ours = float(output_of(TOOL, "areas", folder, work))
            seconds = {"postgis": areas_postgis.measure(socket, folder, work)}
            for peer in ["sf", "terra"]:
                seconds[peer] = float(output_of("Rscript", Path(__file__).parent / "peers" / "areas.R", peer, folder, work))
            worst = max(worst_difference(folder, work, peer) for peer in seconds)
            ratio = min(seconds.values()) / ours
            agrees &= worst < 0.001
            times = [f"{time:.3g} s" for time in [*seconds.values(), ours]]
            rows.append([title, *times, f"{ratio:.0f}x{'' if ratio >= 25 else ', MISSED'}", f"{worst:.0e} ha"])
            print(rows[-1], file=sys.stderr)
    header = [f"One year, 8 series, {share:.0%} of the state", "PostGIS", "sf", "terra", "adspipe", "Ratio (goal: 25x)", "Agreement"]
    print_table(header, rows)
    return agrees


def with_zones(layer: str) -> list[str]:
    if layer.startswith("counties"):
        return ["--set", f"zones.counties={layer}.gpkg"]
    return ["--set", f"zones.plots={{path: {layer}.csv, crs: 'EPSG:26913', buffer_m: {PLOT_RADIUS}}}"]


def stage_seconds(project: Path, stages: str, options: list[str]) -> float:
    """What computing and publishing these stages adds to a command that finds all else done."""
    out = project / "out-areas"
    forced = run(project, out, "--stages", stages, "--force", stages, *options)
    return float(forced.seconds - run(project, out, "--stages", stages, *options).seconds)


def within_the_run(project: Path) -> None:
    """Plots are added to a finished run, since two cold runs differ by more than the plots take."""
    cold = cold_run(project, project / "out-areas").seconds
    added = stage_seconds(project, "zones,summary", with_zones("plots_10000"))
    print(f"10,000 plots, with their summary, add {added:.1f} s: {added / cold:.1%} of the cold run's {cold:.1f} s (goal: under 10%).\n")


def scaling(project: Path) -> bool:
    out = project / "out-areas"
    run(project, out, "--stages", "transects")

    def seconds(stage: str, options: list[str]) -> float:
        return stage_seconds(project, stage, options)

    pairs = {
        "64 and 640 counties": [seconds("zones", with_zones(f"counties_{count}")) for count in [64, 640]],
        "1,000 and 10,000 plots": [seconds("zones", with_zones(f"plots_{count}")) for count in [1000, 10_000]],
        "Cells of 1,000 and 316 m": [seconds("grids", ["--set", f"grid.cell_m={size}"]) for size in [1000, 316]],
    }
    print_table(
        ["The stage, 20 years", "Fewer", "Ten times as many", "Ratio (goal: at most 12x)"],
        [[name, f"{few:.1f} s", f"{many:.1f} s", f"{many / few:.1f}x"] for name, (few, many) in pairs.items()])
    gap = float(query(out, """
        SELECT max(abs(footprint_ha - in_cells)) AS gap FROM damage_total
        JOIN (SELECT year, agent, sum(damaged_share * cell_ha) AS in_cells FROM cell_damage GROUP BY ALL) USING (year, agent)
    """)[0]["gap"])
    print(f"The cells of 316 m add up to every footprint within {gap:.0e} ha.")
    return gap < 0.001


def main() -> None:
    project = workload("state")
    if not (project / "plots_10000.csv").exists():
        write_layers(project)

    only = os.environ.get("ADS_BENCH_ONLY")
    agrees = only not in (None, "peers") or against_peers(project)
    if only in (None, "run"):
        within_the_run(project)
    if only in (None, "scale"):
        agrees &= scaling(project)
    if not agrees:
        sys.exit("The results disagree with a peer's, or the cells do not add up.")


if __name__ == "__main__":
    main()
