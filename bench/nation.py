"""The nation: 4.5 million polygons of 25 years, interleaved in one zipped geodatabase, over a 30 m raster of 15 billion cells."""
from harness import cold_run, print_stages, workload

project = workload("nation", "--territory", "nation", "--years", 25, "--polygons", 180_000, "--one-file", "--cell-m", 500)
print_stages({"nation": cold_run(project, project / "out")})
