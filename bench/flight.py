"""What trimming, an auxiliary raster, --assurance and the rare-agent interval achieve on the real surveys.

Constants were tuned on synthetic data and on the years up to LAST_TUNING_YEAR; later years and Colorado are held out.
Name any of recommended, trim, assurance, rare and assisted to run only those: bench/run flight trim rare
"""
import json
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from statistics import mean, median
from typing import Any

from flight_inputs import CASES, Case, agents_by_code, inner_forest, simulated_rasters
from harness import ADSPIPE, TOOL, WORK, output_of, print_table, query

Row = dict[str, Any]
FOLDER = WORK / "flight"
LAST_TUNING_YEAR = {"malheur": 2001, "vancouver-island": 2016, "colorado": 0}
SIZES = (10, 20, 30)
RASTERS = [("white", 0.7), ("patchy", 0.7), ("clouded", 0.7), ("white", 0.0), ("patchy", 0.0)]


def run(name: str, settings: Row, stages: str) -> Path:
    FOLDER.mkdir(parents=True, exist_ok=True)
    config = FOLDER / f"{name}.yaml"
    config.write_text(json.dumps(settings))
    output_of(ADSPIPE, "run", config, "--output", FOLDER / name, "--stages", stages)
    return FOLDER / name


def periods(name: str, rows: list[Row]) -> list[tuple[str, list[Row]]]:
    """The held-out years first."""
    last = LAST_TUNING_YEAR[name.removesuffix("-inner")]
    tuned = [row for row in rows if int(row["year"]) <= last]
    held_out = [row for row in rows if int(row["year"]) > last]
    return [(f"{name}, {label}", part) for label, part in [("held out", held_out), ("tuning", tuned)] if part]


@cache
def trials(name: str) -> dict[str, list[Row]]:
    case = CASES[name.removesuffix("-inner")]
    settings = case.settings | ({"forest": inner_forest(case, FOLDER)} if name.endswith("-inner") else {})
    found: dict[str, list[Row]] = json.loads(output_of(TOOL, "flight", run(name, settings, "coverage")))
    return found


def ratios(rows: list[Row], error: str, reference: str) -> list[str]:
    """One relative mean squared error over another: at each size, and as the mean of those."""
    def at(size: int) -> float:
        at_size = [row for row in rows if int(row["size"]) == size]
        return sum(float(row[error]) for row in at_size) / sum(float(row[reference]) for row in at_size)

    by_size = [at(size) for size in SIZES]
    return [f"{ratio:.2f}" for ratio in [*by_size, mean(by_size)]]


def recommended() -> None:
    table = []
    for name, case in CASES.items():
        sampling = {"designs": ["stratified", "recommended"], "sizes": [*SIZES, 50]}
        rows = query(run(name, case.settings | {"sampling": sampling}, "sampling"), """
            SELECT sample_size, count(*) AS series, round(median(r.exact_variance / s.exact_variance), 2) AS variance,
                round(avg(r.coverage), 3) AS ours, round(avg(s.coverage), 3) AS theirs,
                round(median(r.mean_interval_width_ha / s.mean_interval_width_ha), 2) AS width
            FROM sampling_simulation r JOIN sampling_simulation s USING (year, agent, sample_size)
            WHERE r.design = 'recommended' AND s.design = 'stratified' AND s.true_total_ha > 0 GROUP BY 1 ORDER BY 1""")
        table += [[name, *row.values()] for row in rows]
    print_table(["Recommended against stratified", "Lines", "Series", "Variance", "Coverage", "Stratified's", "Width"], table)


def trim() -> None:
    table = []
    for name in ["malheur", "colorado", "malheur-inner"]:
        for label, rows in periods(name, trials(name)["trim"]):
            missed = sum(row["missed_ha"] for row in rows) / sum(row["total_ha"] for row in rows)
            worst = max(row["missed_ha"] / row["total_ha"] for row in rows)
            kept = mean(row["kept_share"] for row in rows)
            table.append([label, *ratios(rows, "trimmed_error", "whole_error"), f"{missed:.3%}", f"{worst:.3%}", f"{kept:.0%}"])
    print_table(["Trimmed against whole", "MSE, hours of 10 lines", "20", "30", "Mean", "Missed", "Worst year", "Length kept"], table)


def assurance() -> None:
    def held(rows: list[Row], share: float) -> str:
        asked = [row for row in rows if row["assurance"] == share]
        kept = sum(row["error"] <= row["target"] for row in asked)
        return f"{kept} of {len(asked)} ({kept / len(asked):.0%}), {median(row['lines'] for row in asked):.0f} lines"

    table = []
    for name in ["malheur", "vancouver-island"]:
        for label, rows in periods(name, trials(name)["assurance"]):
            headline = [row for row in rows if row["agent"] == "all" and row["target"] == 0.1]
            for scope, part in [("all, 10%", headline), ("each agent, 10% and 20%", rows)]:
                table.append([label, scope, *(held(part, share) for share in (0.5, 0.8, 0.9))])
    print_table(["Target held", "Plans", "Assurance 50%", "80%", "90%"], table)


def rare() -> None:
    table = []
    for name, case in CASES.items():
        settings = case.settings | {"agents": agents_by_code(case), "sampling": {"designs": ["recommended"]}}
        out = run(f"{name}-codes", settings, "sampling")
        for label, rows in periods(name, query(out, "SELECT year, coverage FROM sampling_simulation WHERE true_total_ha > 0")):
            covered = [float(row["coverage"]) for row in rows]
            low = mean(share < 0.9 for share in covered)
            table.append([label, f"{len(covered)}", f"{low:.1%}", f"{sum(share < 0.7 for share in covered)}", f"{min(covered):.2f}"])
    print_table(["Every agent code and all", "Series by sizes", "Under 0.90", "Under 0.70", "Worst"], table)


def assisted_rows(name: str, case: Case, kind: str, correlation: float) -> list[Row]:
    sampling = {"designs": ["recommended", "assisted"], "sizes": [9, 10, 11, 19, 20, 21, 29, 30, 31], "replicates": 4000}
    rasters = simulated_rasters(case, kind, correlation, FOLDER / f"{name}-{kind}-{correlation}")
    out = run(f"{name}-assisted", case.settings | {"agents": {}, "sampling": sampling, "auxiliary": rasters}, "sampling")
    return query(out, """
        SELECT year, round(sample_size, -1) AS size, a.relative_error ^ 2 AS assisted, r.relative_error ^ 2 AS recommended,
            a.coverage, a.bias_ha / a.true_total_ha AS bias
        FROM sampling_simulation a JOIN sampling_simulation r USING (year, agent, sample_size)
        WHERE a.design = 'assisted' AND r.design = 'recommended' AND agent = 'all' AND a.true_total_ha > 0""")


def assisted() -> None:
    table = []
    for name in ["malheur", "vancouver-island"]:
        for kind, correlation in RASTERS:
            for label, rows in periods(name, assisted_rows(name, CASES[name], kind, correlation)):
                coverage = mean(float(row["coverage"]) for row in rows)
                bias = mean(float(row["bias"]) for row in rows)
                table.append([label, f"{kind}, {correlation}", *ratios(rows, "assisted", "recommended"), f"{coverage:.3f}", f"{bias:+.1%}"])
    header = ["Assisted against recommended", "Simulated raster", "MSE, 10 lines", "20", "30", "Mean", "Coverage", "Bias"]
    print_table(header, sorted(table))


STUDIES: dict[str, Callable[[], None]] = {study.__name__: study for study in [recommended, trim, assurance, rare, assisted]}

if __name__ == "__main__":
    for chosen in sys.argv[1:] or STUDIES:
        STUDIES[chosen]()
