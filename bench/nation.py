"""The nation: 4.5 million polygons of 25 years, interleaved in one zipped geodatabase, over a 30 m raster of 15 billion cells."""
from harness import cold_run, print_stages, workload

project = workload("nation", "--territory", "nation", "--years", 25, "--polygons", 180_000, "--one-file")
print_stages({f"{cell_m} m cells": cold_run(project, project / "out", "--set", f"density.cell_m={cell_m}") for cell_m in (200, 500)})
