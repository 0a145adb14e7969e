"""The footprint of each code and of all damage in zones or 1 km cells, by a private PostGIS server."""
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

# Uniting each cluster by itself is several times faster than one union of everything.
PARTS = """
    WITH series AS (SELECT 0 AS series, geom FROM near UNION ALL SELECT id, geom FROM near),
    clustered AS (SELECT *, ST_ClusterDBSCAN(geom, 0, 1) OVER (PARTITION BY series) AS cluster FROM series),
    parts AS MATERIALIZED (SELECT series, ST_Union(geom) AS geom FROM clustered GROUP BY series, cluster)
"""
IN_ZONES = """
    SELECT series, z.id, sum(ST_Area(CASE WHEN ST_Covers(z.geom, p.geom) THEN p.geom ELSE ST_Intersection(z.geom, p.geom) END)) / 1e4
    FROM zones z JOIN parts p ON ST_Intersects(z.geom, p.geom) GROUP BY 1, 2
"""
ON_GRID = """
    SELECT series, 100000 * i + j AS cell,
        sum(ST_Area(CASE WHEN c.geom ~ p.geom THEN p.geom ELSE ST_ClipByBox2D(p.geom, c.geom::box2d) END)) / 1e4 AS ha
    FROM parts p, ST_SquareGrid(1000, p.geom) c GROUP BY 1, 2
"""


@contextmanager
def server() -> Iterator[Path]:
    """Starts a server that listens only on a socket in a new folder, and gives that folder."""
    programs = max(Path("/usr/lib/postgresql").glob("*/bin"))
    folder = Path(tempfile.mkdtemp())
    user = "postgres" if os.geteuid() == 0 else None
    if user:
        shutil.chown(folder, user)

    def run(program: str, *arguments: str) -> None:
        command = [str(programs / program), "-D", str(folder / "data"), *arguments]
        subprocess.run(command, check=True, user=user, cwd=folder, stdout=subprocess.DEVNULL)

    options = f"-k {folder} -c listen_addresses= -c fsync=off -c jit=off -c work_mem=512MB -c shared_buffers=512MB"
    try:
        run("initdb", "--auth=trust", "--username=postgres", "--no-sync")
        run("pg_ctl", "-o", options, "-l", str(folder / "log"), "start")
        try:
            psql(folder, "CREATE EXTENSION postgis;")
            yield folder
        finally:
            run("pg_ctl", "-m", "fast", "stop")
    finally:
        shutil.rmtree(folder)


def psql(socket: Path, script: str, folder: Path | None = None) -> str:
    command = ["psql", "-h", str(socket), "-U", "postgres", "-qAt", "-v", "ON_ERROR_STOP=1"]
    return subprocess.run(command, input=script, cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout


def measure(socket: Path, folder: Path, work: str) -> float:
    """Writes WORK_postgis.tsv. Loading, indexing and dropping damage that reaches no zone are not timed."""
    zones = f"""
        CREATE TEMP TABLE zones (id int, geom geometry);
        \\copy zones FROM '{work}.tsv'
        CREATE INDEX ON zones USING gist (geom);
        DELETE FROM near n WHERE NOT EXISTS (SELECT FROM zones z WHERE z.geom && n.geom);
        ANALYZE zones;
    """
    query = PARTS + (ON_GRID if work == "grid" else IN_ZONES)
    script = f"""
        CREATE TEMP TABLE near (id int, geom geometry);
        \\copy near FROM 'damage.tsv'
        {"" if work == "grid" else zones}
        ANALYZE near;
        \\timing on
        CREATE TEMP TABLE first_try AS {query};
        CREATE TEMP TABLE areas AS {query};
        \\timing off
        \\copy areas TO '{work}_postgis.tsv'
    """
    return min(float(time) for time in re.findall(r"Time: ([\d.]+) ms", psql(socket, script, folder))) / 1000
