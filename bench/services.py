"""Reads synthetic layers from an ArcGIS service and a WFS on loopback, 2,000 features a reply, and reports time and memory."""
import json
import math
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import harness

PAGE = 2000
SIZES = [20_000, 200_000]
VERTICES = 16
RADIUS_M = 50
HEAP_CAP_MB = 48
FIELDS = ["OBJECTID", "SURVEY_YEAR", "DCA_CODE", "HOST_CODE"]
OUTLINE = [(RADIUS_M * math.sin(math.tau * i / VERTICES), RADIUS_M * math.cos(math.tau * i / VERTICES)) for i in range(VERTICES)]
FEATURE_HA = VERTICES * RADIUS_M**2 * math.sin(math.tau / VERTICES) / 2 / 10_000
NAMESPACES = 'xmlns:wfs="http://www.opengis.net/wfs/2.0" xmlns:gml="http://www.opengis.net/gml/3.2" xmlns:s="urn:survey"'


def values(index: int) -> list[int]:
    return [index + 1, 2016 + index % 10, 11006, 108]


def ring(index: int) -> list[str]:
    x, y = 400_000 + 200 * (index % 500), 4_400_000 + 200 * (index // 500)
    return [f"{x + dx:.4f} {y + dy:.4f}" for dx, dy in [*OUTLINE, OUTLINE[0]]]


def esri_feature(index: int) -> str:
    positions = ",".join(f"[{position.replace(' ', ',')}]" for position in ring(index))
    return f'{{"attributes":{json.dumps(dict(zip(FIELDS, values(index))))},"geometry":{{"rings":[[{positions}]]}}}}'


def gml_feature(index: int) -> str:
    properties = "".join(f"<s:{name}>{value}</s:{name}>" for name, value in zip(FIELDS, values(index)))
    outline = f"<gml:exterior><gml:LinearRing><gml:posList>{' '.join(ring(index))}</gml:posList></gml:LinearRing></gml:exterior>"
    return f"<wfs:member><s:damage>{properties}<s:shape><gml:Polygon>{outline}</gml:Polygon></s:shape></s:damage></wfs:member>"


def arcgis_reply(path: str, query: dict[str, str], features: list[str]) -> str:
    if not path.endswith("/query"):
        fields = [{"name": name, "type": "esriFieldTypeOID" if name == "OBJECTID" else "esriFieldTypeInteger"} for name in FIELDS]
        paging = {"maxRecordCount": PAGE, "advancedQueryCapabilities": {"supportsPagination": True}}
        edits = {"editingInfo": {"lastEditDate": 1_700_000_000_000}} if "FeatureServer" in path else {}
        return json.dumps({"name": "damage", "type": "Feature Layer", "fields": fields, **paging, **edits})
    if "returnCountOnly" in query:
        return json.dumps({"count": len(features)})
    start = int(query["resultOffset"])
    end = start + min(PAGE, int(query["resultRecordCount"]))
    more = json.dumps(end < len(features))
    return f'{{"spatialReference":{{"wkid":26913}},"features":[{",".join(features[start:end])}],"exceededTransferLimit":{more}}}'


def wfs_reply(query: dict[str, str], features: list[str]) -> str:
    if query["request"] == "GetCapabilities":
        layer = "<FeatureType><Name>s:damage</Name><DefaultCRS>urn:ogc:def:crs:EPSG::26913</DefaultCRS></FeatureType>"
        return f'<WFS_Capabilities version="2.0.0">{layer}</WFS_Capabilities>'
    if query["request"] == "DescribeFeatureType":
        return "<schema><sequence>" + "".join(f'<element name="{name}" type="int"/>' for name in FIELDS) + "</sequence></schema>"
    start = int(query.get("startIndex", 0))
    page = features[start:start + min(PAGE, int(query.get("count", 0)))]
    counts = f'numberMatched="{len(features)}" numberReturned="{len(page)}"'
    return f"<wfs:FeatureCollection {NAMESPACES} {counts}>{''.join(page)}</wfs:FeatureCollection>"


@contextmanager
def serve(features: list[str]) -> Iterator[str]:
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            address = urlsplit(self.path)
            query = dict(parse_qsl(address.query))
            body = (wfs_reply(query, features) if address.path == "/wfs" else arcgis_reply(address.path, query, features)).encode()
            self.send_response(200)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, format: str, *args: object) -> None:
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def configure(folder: Path, url: str) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    config = folder / "pipeline.yaml"
    config.write_text(f"crs: EPSG:26913\ndamage:\n  - url: {url}\nagents: {{ beetle: {{ dca: 11006 }} }}\n")
    return config


def check_hectares(out: Path, count: int) -> None:
    row = harness.query(out, "SELECT count(*) AS features, sum(area_ha) AS ha FROM damage_observation")[0]
    if int(row["features"]) != count or not math.isclose(float(row["ha"]), count * FEATURE_HA, rel_tol=1e-5):
        sys.exit(f"Expected {count} features of {count * FEATURE_HA:.2f} ha, and the database has {row}.")


def capped_peak(config: Path, out: Path) -> str:
    """Left alone, the collector lets garbage pile up. A run that fits a cap far below the layer's size holds none of it."""
    os.environ["DOTNET_GCHeapHardLimit"] = hex(HEAP_CAP_MB << 20)
    run = harness.cold_run(config, out, "--stages", "fetch")
    del os.environ["DOTNET_GCHeapHardLimit"]
    return f"{run.stages['fetch'][1]:,.0f} MB"


def cell(run: harness.Run, stage: str = "fetch") -> str:
    seconds, peak_mb = run.stages[stage]
    return f"{seconds:.1f} s, {peak_mb:,.0f} MB"


def main() -> None:
    esri = [esri_feature(index) for index in range(max(SIZES))]
    gml = [gml_feature(index) for index in range(max(SIZES))]
    services = [
        ("ArcGIS, with an edit date", "/FeatureServer/0", esri),
        ("ArcGIS, without", "/MapServer/0", esri),
        ("WFS", "/wfs", gml),
    ]
    folder = harness.WORK / "services"
    out = folder / "out"
    rows = []
    for name, path, features in services:
        for count in SIZES:
            with serve(features[:count]) as server:
                config = configure(folder, server + path)
                capped = capped_peak(config, out)
                first = harness.cold_run(config, out, "--stages", "fetch")
                again = harness.run(config, out, "--stages", "fetch")
                rows.append([name, f"{count:,}", cell(first), capped, cell(again), ""])
                if count == max(SIZES) and path != "/MapServer/0":
                    rows[-1][-1] = cell(harness.run(config, out, "--stages", "ingest", "--offline"), "ingest")
                    check_hectares(out, count)
    header = ["Service", "Features", "First fetch", f"With a heap of {HEAP_CAP_MB} MB", "Fetch when unchanged", "Ingest of the copy"]
    harness.print_table(header, rows)


if __name__ == "__main__":
    main()
