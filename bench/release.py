"""Times this checkout beside an earlier commit, which it builds, on the synthetic state, the sample, Malheur and the nation.

Name rows to run only those. The two programs take turns, so that a slow spell of the machine falls on both.
"""
import argparse
import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from harness import ADSPIPE, ROOT, WORK, Run, cold_run, median_run, output_of, print_stages, print_table, run, workload
from projects import MOST_ADDED_YEARS, state_of_years

RELEASE = "8273a03"
SHARED = (ROOT / os.environ.get("ADS_SHARED", "../shared")).resolve()
STATE_YEARS = 20


@dataclass(frozen=True)
class Program:
    name: str
    launcher: Path

    def out(self, work: str) -> Path:
        return WORK / "out" / f"{work}-{self.name}"


def build_release() -> Program:
    """In ADS_RELEASE_DIR, which may already hold that commit."""
    folder = Path(os.environ.get("ADS_RELEASE_DIR", WORK / f"release-{RELEASE}"))
    if not folder.exists():
        archive = subprocess.run(["git", "-C", ROOT, "archive", RELEASE], check=True, stdout=subprocess.PIPE).stdout
        folder.mkdir(parents=True)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
    output_of(folder / "adspipe", "--version")
    return Program(RELEASE, folder / "adspipe")


def megabytes_on_disk(folder: Path) -> float:
    """As `du` counts them: a file with two names counts once."""
    return int(output_of("du", "--summarize", "--block-size=1", folder).split()[0]) / 1e6


def described(one: Run) -> str:
    return f"{one.seconds:.3g} s, {one.peak_mb:,.0f} MB"


class Comparison:
    """Each list of runs here has one for each program, and the current one's last."""

    def __init__(self, programs: list[Program], repeats: int) -> None:
        self.programs = programs
        self.repeats = repeats
        self.rows: list[list[str]] = []
        self.stages: dict[str, Run] = {}
        self.state_mb: list[float] = []

    def in_turns(self, measure: Callable[[Program], Run], repeats: int, before_each: Callable[[int], object] | None = None) -> list[Run]:
        turns = []
        for turn in range(repeats):
            if before_each:
                before_each(turn)
            turns.append([measure(program) for program in self.programs])
        return [median_run(list(runs)) for runs in zip(*turns)]

    def cold(self, work: str, project: Path, repeats: int) -> list[Run]:
        return self.in_turns(lambda program: cold_run(project, program.out(work), program=program.launcher), repeats)

    def warm(self, work: str, project: Path) -> Callable[[Program], Run]:
        return lambda program: run(project, program.out(work), program=program.launcher)

    def add(self, work: str, figures: list[float], cells: list[str], goal: str) -> None:
        before, ratio = (cells[0], f"{figures[1] / figures[0]:.2f}") if len(figures) == 2 else ("not run", "")
        self.rows.append([work, before, cells[-1], ratio, goal])
        print(*self.rows[-1], sep=" | ", file=sys.stderr, flush=True)

    def add_runs(self, work: str, runs: list[Run], goal: str) -> None:
        self.stages[work] = runs[-1]
        self.add(work, [one.seconds for one in runs], [described(one) for one in runs], goal)

    def added_years(self, work: str, behind: int) -> list[Run]:
        """Each repeat adds a further year, since a year that has been computed once is never computed again."""
        project = state_of_years(behind, work)
        runs = self.in_turns(self.warm(work, project), MOST_ADDED_YEARS, lambda turn: state_of_years(behind + turn + 1, work))
        if any(one.units_run == 0 for one in runs):
            sys.exit("A new year was not noticed.")
        return runs

    @cached_property
    def state(self) -> list[Run]:
        runs = self.cold("state", state_of_years(STATE_YEARS, "state"), self.repeats)
        self.state_mb = [megabytes_on_disk(program.out("state")) for program in self.programs]
        return runs

    def all_stages(self) -> None:
        self.add_runs("The state, cold, all stages", self.state, "1.0, under 2 GB")

    def disk(self) -> None:
        _ = self.state
        self.add("The state's output folder", self.state_mb, [f"{size:,.0f} MB" for size in self.state_mb], "0.6")

    def unchanged(self) -> None:
        _ = self.state
        runs = self.in_turns(self.warm("state", state_of_years(STATE_YEARS, "state")), 9)
        if runs[-1].units_run > 0:
            sys.exit("A run with nothing changed computed something.")
        self.add_runs("Nothing changed", runs, "0.5")

    def year(self) -> None:
        _ = self.state
        self.add_runs(f"One more year, {STATE_YEARS} behind it", self.added_years("state", STATE_YEARS), "0.4")

    def earlier_stages(self) -> None:
        """The report uses every stage, so it cannot be run with only these. Its time in the whole run is added."""
        earlier = "transects,hotspots,hotspot_trends,patterns,sampling,plan"
        current = self.programs[-1]
        project = state_of_years(STATE_YEARS, "earlier")
        one = median_run([cold_run(project, current.out("earlier"), "--stages", earlier) for _ in range(self.repeats)])
        one.seconds += self.state[-1].stages["report"][0]
        self.add_runs("The state, cold, the earlier stages", [*self.state[:-1], one], "0.6, under 2 GB")

    def small(self) -> None:
        """The sample is the earlier program's, which both can read."""
        for name, project in [("The sample", self.programs[0].launcher.parent), ("Malheur", SHARED / "cases" / "malheur")]:
            self.add_runs(f"{name}, cold", self.cold("small", project, max(self.repeats, 3)), "0.5")

    def history(self) -> None:
        seconds = []
        for behind in (10, 40):
            self.cold("history", state_of_years(behind, "history"), 1)
            runs = self.added_years("history", behind)
            self.add_runs(f"One more year, {behind} behind it", runs, "0.4")
            seconds.append([one.seconds for one in runs])
        growth = [long / short for short, long in zip(*seconds)]
        self.add("With 40 behind it, against 10", growth, [f"{times:.2f} times" for times in growth], "At most 1.5 times")

    def nation(self) -> None:
        project = workload("nation", "--territory", "nation", "--years", 25, "--polygons", 180_000, "--one-file")
        self.add_runs("The nation", self.cold("nation", project, 1), "1.0, under 4 GB")


ROWS: dict[str, Callable[[Comparison], None]] = {
    "all-stages": Comparison.all_stages,
    "disk": Comparison.disk,
    "unchanged": Comparison.unchanged,
    "year": Comparison.year,
    "earlier-stages": Comparison.earlier_stages,
    "small": Comparison.small,
    "history": Comparison.history,
    "nation": Comparison.nation,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/run release", description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"any of {', '.join(ROWS)}; by default all but the nation")
    parser.add_argument("--repeats", type=int, default=3, help="cold runs of the state, of which the median is shown")
    parser.add_argument("--current-only", action="store_true", help=f"leave {RELEASE} out")
    options = parser.parse_args()
    chosen = options.rows or [name for name in ROWS if name != "nation"]
    if unknown := [name for name in chosen if name not in ROWS]:
        parser.error(f"there is no row {unknown[0]}")

    current = Program("current", ADSPIPE)
    comparison = Comparison([current] if options.current_only else [build_release(), current], options.repeats)
    for name in (name for name in ROWS if name in chosen):
        ROWS[name](comparison)
    print_table(["Work", RELEASE, "Current", "Ratio", "Goal"], comparison.rows)
    if comparison.stages:
        print_stages(comparison.stages)
    shutil.rmtree(WORK / "out")


if __name__ == "__main__":
    main()
