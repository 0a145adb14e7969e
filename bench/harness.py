"""Generates workloads, and runs and times adspipe on them."""
import csv
import io
import json
import os
import shutil
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WORK = Path(os.environ.get("ADS_BENCH_DIR", ROOT / "artifacts" / "bench"))
ADSPIPE = ROOT / "adspipe"
TOOL = ROOT / "artifacts" / "bin" / "AdsPipeline.Bench" / "release" / "AdsPipeline.Bench"


@dataclass
class Run:
    seconds: float
    peak_mb: float
    stages: dict[str, tuple[float, float]]  # seconds and peak MB
    units_run: int


def output_of(*command: object) -> str:
    return subprocess.run([str(part) for part in command], check=True, stdout=subprocess.PIPE, text=True).stdout


def workload(name: str, *options: object) -> Path:
    folder = WORK / name
    if not (folder / "pipeline.yaml").exists():
        print(f"Generating the {name} workload...", file=sys.stderr)
        output_of(TOOL, "workload", folder, *options)
    return folder


def run(config: Path, out: Path, *options: str, program: Path = ADSPIPE) -> Run:
    """Times the whole command, from the script's start to the process's end."""
    os.sync()
    out.parent.mkdir(parents=True, exist_ok=True)
    log_path = out.with_suffix(".log")
    with open(log_path, "w") as log:
        started = time.perf_counter()
        process = subprocess.Popen([program, "run", config, "--output", out, *options], stdout=subprocess.PIPE, stderr=log, text=True)
        summary = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
    if status != 0:
        sys.exit(f"adspipe failed; see {log_path}")
    rows = [line.split() for line in summary.split("\n\n")[0].splitlines()[1:]]
    return Run(seconds, usage.ru_maxrss * 1024 / 1e6, {row[0]: (float(row[3]), float(row[4])) for row in rows}, sum(int(row[1]) for row in rows))


def cold_run(config: Path, out: Path, *options: str, program: Path = ADSPIPE) -> Run:
    shutil.rmtree(out, ignore_errors=True)
    return run(config, out, *options, program=program)


def median_run(runs: list[Run]) -> Run:
    return sorted(runs, key=lambda one: one.seconds)[len(runs) // 2]


def query(out: Path, sql: str) -> list[dict[str, str]]:
    return list(csv.DictReader(io.StringIO(output_of(ADSPIPE, "query", sql, "--output", out, "--format", "csv"))))


def kernel(name: str, project: Path) -> dict:
    return json.loads(output_of(TOOL, "kernel", name, project))


def print_table(header: list[str], rows: list[list[str]]) -> None:
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(row) + " |")
    print(flush=True)


def print_stages(runs: dict[str, Run]) -> None:
    def cell(seconds: float, peak_mb: float) -> str:
        return f"{seconds:.1f} s, {peak_mb:,.0f} MB"

    stages = list(dict.fromkeys(stage for one in runs.values() for stage in one.stages))
    rows = [[stage, *(cell(*one.stages[stage]) if stage in one.stages else "" for one in runs.values())] for stage in stages]
    print_table(["Stage", *runs], [*rows, ["whole command", *(cell(one.seconds, one.peak_mb) for one in runs.values())]])
