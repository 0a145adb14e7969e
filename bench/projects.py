"""Projects that hold only the first years of a synthetic workload."""
import os
import shutil
from pathlib import Path

from harness import WORK, workload

MOST_ADDED_YEARS = 3
MOST_YEARS = 40 + MOST_ADDED_YEARS


def first_years(source: Path, years: int, name: str) -> Path:
    """Called again with more years, it adds their files and leaves the others untouched."""
    project = WORK / "projects" / name
    project.mkdir(parents=True, exist_ok=True)
    shutil.copy(source / "pipeline.yaml", project)
    wanted = {file.name for file in sorted(source.glob("damage_*.zip"))[:years]} | {"land_cover.tif"}
    for file in project.glob("damage_*.zip"):
        if file.name not in wanted:
            file.unlink()
    for missing in (file for file in wanted if not (project / file).exists()):
        os.link(source / missing, project / missing)
    return project


def state_of_years(years: int, name: str) -> Path:
    """A year's polygons do not depend on how many years are made, so 20 years are the state workload."""
    return first_years(workload("state-years", "--years", MOST_YEARS), years, name)
