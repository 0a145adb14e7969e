"""How time and memory grow from the state workload, with ten times the polygons, area, years or zones."""
import argparse
import shutil
import sys
from functools import cache

from areas import with_zones, write_layers
from harness import WORK, cold_run, print_stages, print_table, workload
from projects import state_of_years

ROWS = ["polygons", "area", "years", "zones", "awkward"]
parser = argparse.ArgumentParser(prog="bench/run scale", description=__doc__)
parser.add_argument("rows", nargs="*", metavar="ROW", help=f"any of {', '.join(ROWS)}; all by default")
parser.add_argument("--years", type=int, default=20, help="of each workload; the row `years` always goes from 4 to 40")
options = parser.parse_args()
if unknown := set(options.rows) - set(ROWS):
    parser.error(f"there is no row {unknown.pop()}")


def timed(project, *settings):
    out = WORK / "out-scale"
    run = cold_run(project, out, *settings)
    print(f"{project.name} {' '.join(settings)}: {run.seconds:.1f} s, {run.peak_mb:,.0f} MB", file=sys.stderr)
    shutil.rmtree(out)
    return run


@cache
def state(years, zones=None):
    project = state_of_years(years, f"years-{years}")
    if zones and not (project / "plots_10000.csv").exists():
        write_layers(project)
    return timed(project, *(with_zones(zones) if zones else []))


def variant(name, *settings):
    return state(options.years), timed(workload(f"{name}-{options.years}", "--years", options.years, *settings))


PAIRS = {
    "polygons": lambda: variant("polygons-x10", "--polygons", 200_000),
    "area": lambda: variant("area-x10", "--territory", "region"),
    "years": lambda: (state(4), state(40)),
    "zones": lambda: (state(options.years, "plots_1000"), state(options.years, "plots_10000")),
    "awkward": lambda: variant("awkward", "--awkward"),
}
pairs = {name: PAIRS[name]() for name in options.rows or ROWS}
print_stages({name: more for name, (_, more) in pairs.items()})
print_table(
    ["More", "Before", "After", "Ratio (goal: at most 12x)", "Peak memory (goal: under 4,000 MB)"],
    [[name, f"{base.seconds:.1f} s", f"{more.seconds:.1f} s", f"{more.seconds / base.seconds:.1f}x", f"{more.peak_mb:,.0f} MB"] for name, (base, more) in pairs.items()])
