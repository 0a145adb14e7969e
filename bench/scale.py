"""How time and memory grow from the state workload."""
import shutil
import sys

from harness import cold_run, print_stages, print_table, workload

WORKLOADS = {
    "state": [],
    "awkward": ["--awkward"],
    "area-x10": ["--territory", "region"],
    "polygons-x10": ["--polygons", 200_000],
}

runs = {}
for name, options in WORKLOADS.items():
    project = workload(name, *options)
    runs[name] = cold_run(project, project / "out")
    print(f"{name}: {runs[name].seconds:.0f} s, {runs[name].peak_mb:,.0f} MB", file=sys.stderr)
    shutil.rmtree(project / "out")

print_stages(runs)
print_table(
    ["Workload", "Time", "Of the state's (goal: at most 12x)", "Peak memory (goal: under 4,000 MB)"],
    [[name, f"{run.seconds:.0f} s", f"{run.seconds / runs['state'].seconds:.1f}x", f"{run.peak_mb:,.0f} MB"] for name, run in runs.items()])
