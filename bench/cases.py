"""Time and memory of the real cases and the sample: the median of three cold runs."""
import os

from harness import ROOT, WORK, cold_run, median_run, print_stages

shared = ROOT / os.environ.get("ADS_SHARED", "../shared")
configs = {name: shared / "cases" / name for name in ["malheur", "colorado", "california"]} | {"sample": ROOT}
print_stages({name: median_run([cold_run(config, WORK / "cases" / name) for _ in range(3)]) for name, config in configs.items()})
