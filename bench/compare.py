"""Runs adspipe and its peers in turn on the state workload, checks that they agree, and prints the ratios."""
import json
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from areas import write_part
from harness import cold_run, kernel, output_of, print_table, query, workload
from peers import areas_postgis, forest_gdalwarp, sampling_numba, sampling_numpy, surface_numba, surface_scipy
from report_opening import seconds_to_open

PEERS = Path(__file__).parent / "peers"
YEARS, SERIES, LAST_YEAR, PUBLISHED_DESIGNS, SURFACES_PER_SERIES = 20, 160, 2013, 4, 100


@dataclass
class Comparison:
    work: str
    peers: dict  # each one's seconds
    our_seconds: float
    agreement: str
    agrees: bool

    @property
    def fastest(self):
        return min(self.peers.values())


def footprint(project: Path) -> Comparison:
    ours = kernel("footprint", project)
    peer = json.loads(output_of("Rscript", PEERS / "footprint_sf.R", project / f"damage_{LAST_YEAR}.zip"))
    worst = max(np.abs(np.array(areas) - peer["hectares"][agent]).max() for agent, areas in ours["hectares"].items())
    postgis_seconds, postgis_all = footprint_postgis(project)
    worst = max(worst, np.abs(np.array(ours["hectares"]["all"]) - postgis_all).max())
    peers = {"R sf": peer["seconds"], "PostGIS": postgis_seconds}
    return Comparison("Footprint by transect, one year, 8 series", peers, ours["seconds"], f"within {worst:.0e} ha", worst < 0.01)


def footprint_postgis(project):
    """Seconds, and each strip's hectares of all agents."""
    folder, frame = project / "postgis", forest_gdalwarp
    write_part(project, folder, 2)
    west, east = frame.WEST, frame.WEST + frame.LENGTH
    sides = [(frame.SOUTH + i * frame.WIDTH, frame.SOUTH + (i + 1) * frame.WIDTH) for i in range(frame.STRIPS)]
    (folder / "strips.tsv").write_text("".join(
        f"{i}\tPOLYGON(({west} {low},{east} {low},{east} {high},{west} {high},{west} {low}))\n" for i, (low, high) in enumerate(sides)))
    with areas_postgis.server() as socket:
        seconds = areas_postgis.measure(socket, folder, "strips")
    rows = np.loadtxt(folder / "strips_postgis.tsv")
    of_all = rows[rows[:, 0] == 0]
    return seconds, np.bincount(of_all[:, 1].astype(int), of_all[:, 2], frame.STRIPS)


def forest(project: Path) -> Comparison:
    # In a whole run the stage shares the cores with others.
    alone = cold_run(project, project / "out-forest", "--stages", "forest", "--set", f"damage=[{{path: damage_{LAST_YEAR}.zip}}]")
    seconds, hectares = forest_gdalwarp.measure(project)
    ours = np.array([float(row["forest_ha"]) for row in query(project / "out", "SELECT forest_ha FROM transect ORDER BY transect_id")])
    agrees = bool(np.all(np.abs(ours - hectares) <= 15 + 0.005 * hectares))
    worst = np.abs(ours - hectares).max()
    return Comparison("30 m forest raster and area by transect", {"gdalwarp": seconds}, alone.stages["forest"][0], f"within {worst:.0f} ha a strip", agrees)


def sampling(project: Path, series: np.ndarray) -> Comparison:
    ours = kernel("sampling", project)
    peers = {"NumPy": sampling_numpy.measure(series), "Numba": sampling_numba.measure(series)}
    variance_gap = max(np.abs(np.array(ours["variance"]) / variance - 1).max() for _, variance, _ in peers.values())
    coverage_gap = max(np.abs(np.array(ours["coverage"]) - coverage).max() for _, _, coverage in peers.values())
    # The sides draw different samples. These limits are about five standard errors of the most skewed series.
    agreement = f"variance within {variance_gap:.1%}, coverage within {coverage_gap:.3f}"
    seconds = {name: result[0] for name, result in peers.items()}
    return Comparison("One design, 8 sizes x 160 series x 20,000", seconds, ours["seconds"], agreement, variance_gap < 0.15 and coverage_gap < 0.025)


def surface(project: Path) -> Comparison:
    ours = kernel("surface", project)
    fft = surface_scipy.Surfaces(project, ours["grid"])
    stamps = surface_numba.Stamps(fft, np.fromfile(project / "forest.f32", np.float32))
    peers = {"SciPy FFT": fft.measure(), "Numba": stamps.measure()}
    observed = fft.smooth(fft.row, fft.column)
    worst = max(
        fft.worst_difference(project / "out" / "rasters" / "density" / f"all_{LAST_YEAR}.tif"),
        np.abs(stamps.surface(stamps.observed) - observed).max() / observed.max())
    # Randomized surfaces differ by chance in what they spread beyond the grid's edge.
    agrees = worst < 1e-6 and all(abs(ours["randomized_total"] / total - 1) < 0.01 for _, total in peers.values())
    seconds = {name: result[0] for name, result in peers.items()}
    return Comparison("One randomized statewide surface", seconds, ours["seconds"], f"observed surface within {worst:.0e} of its peak", agrees)


def moran(project: Path, series: np.ndarray) -> Comparison:
    ours = kernel("moran", project)
    peer = json.loads(output_of("Rscript", PEERS / "moran_spdep.R", *series[:, 0]))
    gap, p_gap = abs(ours["i"] - peer["i"]), abs(ours["p"] - peer["p"])
    return Comparison("Moran's I, 9,999 permutations", {"R spdep": peer["seconds"]}, ours["seconds"], f"I within {gap:.0e}, p within {p_gap:.4f}", gap < 1e-9 and p_gap < 0.03)


def main() -> None:
    project = workload("state")
    out = project / "out"
    whole = cold_run(project, out)

    rows = query(out, "SELECT footprint_ha FROM transect_damage ORDER BY year, agent, transect_id")
    series = np.array([float(row["footprint_ha"]) for row in rows]).reshape(SERIES, -1).T
    pieces = [footprint(project), forest(project), sampling(project, series), surface(project), moran(project, series)]
    # The agents' series share the year's polygons, so the eight together hold twice as many as `all`, which is the one timed.
    times_needed = [YEARS, 1, PUBLISHED_DESIGNS, 2 * YEARS * SURFACES_PER_SERIES, SERIES]
    peers_seconds = sum(piece.fastest * times for piece, times in zip(pieces, times_needed))
    pieces.append(Comparison("The whole run, cold", {"the fastest of each, scaled": peers_seconds}, whole.seconds, "", True))
    print_table(
        ["Work", "Peers", "adspipe", "Ratio to the fastest", "Agreement"],
        [[
            piece.work, "; ".join(f"{name} {seconds:.3g} s" for name, seconds in piece.peers.items()), f"{piece.our_seconds:.3g} s",
            f"{piece.fastest / piece.our_seconds:.1f}x{'' if piece.fastest > piece.our_seconds else ', BEHIND'}",
            piece.agreement + ("" if piece.agrees else ": DISAGREES"),
        ] for piece in pieces])

    report = out / "report" / "index.html"
    limits = [
        ("The report, of a cold run", 100 * whole.stages["report"][0] / whole.seconds, 10, "%"),
        ("The report's size", report.stat().st_size / 1e6, 25, " MB"),
        ("Opening the report", np.median([seconds_to_open(report) for _ in range(5)]), 2, " s"),
    ]
    print_table(["Measure", "Measured", "Goal"], [[name, f"{value:,.1f}{unit}", f"under {limit:,}{unit}{'' if value < limit else ', MISSED'}"] for name, value, limit, unit in limits])
    if not all(piece.agrees for piece in pieces):
        sys.exit("The results disagree with a peer's.")


if __name__ == "__main__":
    main()
