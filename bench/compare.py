"""Runs adspipe and its peers in turn on the state workload, checks that they agree, and prints the ratios."""
import json
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from harness import Run, cold_run, kernel, median_run, output_of, print_stages, print_table, query, run, workload
from peers import forest_gdalwarp, sampling_numpy, surface_scipy
from report_opening import seconds_to_open

PEERS = Path(__file__).parent / "peers"
YEARS, SERIES, LAST_YEAR, PUBLISHED_DESIGNS, SURFACES_PER_SERIES = 20, 160, 2013, 4, 100


@dataclass
class Comparison:
    work: str
    peer: str
    peer_seconds: float
    our_seconds: float
    goal: int
    agreement: str
    agrees: bool


def footprint(project: Path) -> Comparison:
    ours = kernel("footprint", project)
    peer = json.loads(output_of("Rscript", PEERS / "footprint_sf.R", project / f"damage_{LAST_YEAR}.zip"))
    worst = max(np.abs(np.array(areas) - peer["hectares"][agent]).max() for agent, areas in ours["hectares"].items())
    return Comparison("Footprint by transect, one year, 8 series", "R sf", peer["seconds"], ours["seconds"], 25, f"within {worst:.0e} ha", worst < 0.01)


def forest(project: Path, whole: Run) -> Comparison:
    seconds, hectares = forest_gdalwarp.measure(project)
    ours = np.array([float(row["forest_ha"]) for row in query(project / "out", "SELECT forest_ha FROM transect ORDER BY transect_id")])
    agrees = bool(np.all(np.abs(ours - hectares) <= 15 + 0.005 * hectares))
    worst = np.abs(ours - hectares).max()
    return Comparison("30 m forest raster and area by transect", "gdalwarp", seconds, whole.stages["forest"][0], 2, f"within {worst:.0f} ha a strip", agrees)


def sampling(project: Path, series: np.ndarray) -> Comparison:
    ours = kernel("sampling", project)
    seconds, variance, coverage = sampling_numpy.measure(series)
    variance_gap, coverage_gap = np.abs(np.array(ours["variance"]) / variance - 1).max(), np.abs(np.array(ours["coverage"]) - coverage).max()
    # The two sides draw different samples. These limits are about five standard errors of the most skewed series.
    agreement = f"variance within {variance_gap:.1%}, coverage within {coverage_gap:.3f}"
    return Comparison("One design, 8 sizes x 160 series x 20,000", "NumPy", seconds, ours["seconds"], 5, agreement, variance_gap < 0.15 and coverage_gap < 0.025)


def surface(project: Path) -> Comparison:
    ours = kernel("surface", project)
    peer = surface_scipy.Surfaces(project, ours["grid"])
    seconds, total = peer.measure()
    worst = peer.worst_difference(project / "out" / "rasters" / "density" / f"all_{LAST_YEAR}.tif")
    # Randomized surfaces differ by chance in what they spread beyond the grid's edge.
    agrees = worst < 1e-6 and abs(ours["randomized_total"] / total - 1) < 0.01
    return Comparison("One randomized statewide surface", "SciPy FFT", seconds, ours["seconds"], 20, f"observed surface within {worst:.0e} of its peak", agrees)


def moran(project: Path, series: np.ndarray) -> Comparison:
    ours = kernel("moran", project)
    peer = json.loads(output_of("Rscript", PEERS / "moran_spdep.R", *series[:, 0]))
    gap, p_gap = abs(ours["i"] - peer["i"]), abs(ours["p"] - peer["p"])
    return Comparison("Moran's I, 9,999 permutations", "R spdep", peer["seconds"], ours["seconds"], 100, f"I within {gap:.0e}, p within {p_gap:.4f}", gap < 1e-9 and p_gap < 0.03)


def one_more_year(project: Path) -> Run:
    last, aside = project / f"damage_{LAST_YEAR}.zip", project / "aside.zip"
    last.rename(aside)
    try:
        cold_run(project, project / "out-added")
    finally:
        aside.rename(last)
    return run(project, project / "out-added")


def main() -> None:
    project = workload("state")
    out = project / "out"
    whole = median_run([cold_run(project, out) for _ in range(3)])
    unchanged = median_run([run(project, out) for _ in range(5)])
    added = one_more_year(project)
    print_stages({"cold": whole, "nothing changed": unchanged, "one more year": added})

    rows = query(out, "SELECT footprint_ha FROM transect_damage ORDER BY year, agent, transect_id")
    series = np.array([float(row["footprint_ha"]) for row in rows]).reshape(SERIES, -1).T
    pieces = [footprint(project), forest(project, whole), sampling(project, series), surface(project), moran(project, series)]
    times_needed = [YEARS, 1, PUBLISHED_DESIGNS, SERIES * SURFACES_PER_SERIES, SERIES]
    peers_seconds = sum(piece.peer_seconds * times for piece, times in zip(pieces, times_needed))
    pieces.append(Comparison("The whole run, cold", "the peers, scaled", peers_seconds, whole.seconds, 50, "", True))
    print_table(
        ["Work", "Peer", "Peer's time", "adspipe", "Ratio", "Goal", "Agreement"],
        [[
            piece.work, piece.peer, f"{piece.peer_seconds:.4g} s", f"{piece.our_seconds:.3g} s", f"{piece.peer_seconds / piece.our_seconds:.1f}x",
            f"{piece.goal}x{'' if piece.peer_seconds / piece.our_seconds >= piece.goal else ', MISSED'}", piece.agreement + ("" if piece.agrees else ": DISAGREES"),
        ] for piece in pieces])

    report = out / "report" / "index.html"
    limits = [
        ("Peak memory of the cold run", whole.peak_mb, 2000, " MB"),
        ("A rerun with nothing changed, of a cold run", 100 * unchanged.seconds / whole.seconds, 2, "%"),
        ("One more year, of a cold run", 100 * added.seconds / whole.seconds, 10, "%"),
        ("The report, of a cold run", 100 * whole.stages["report"][0] / whole.seconds, 10, "%"),
        ("The report's size", report.stat().st_size / 1e6, 25, " MB"),
        ("Opening the report", np.median([seconds_to_open(report) for _ in range(5)]), 2, " s"),
    ]
    print_table(["Measure", "Measured", "Goal"], [[name, f"{value:,.1f}{unit}", f"under {limit:,}{unit}{'' if value < limit else ', MISSED'}"] for name, value, limit, unit in limits])
    if unchanged.units_run > 0 or not all(piece.agrees for piece in pieces):
        sys.exit("The results disagree with a peer's, or a rerun computed something.")


if __name__ == "__main__":
    main()
