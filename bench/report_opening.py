"""Times the report in a new headless Chromium, from the start of loading until its first map is drawn."""
import os
import re
import signal
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

# Goes into the head, because the first map is drawn before the end of the file is read.
STOPWATCH = """<script>
new MutationObserver((_, watcher) => {
  if (!document.querySelector('#map-damage canvas')) return;
  watcher.disconnect();
  requestAnimationFrame(() => setTimeout(() => console.log(`drawn ${performance.now()}`)));
}).observe(document.documentElement, { childList: true, subtree: true });
</script></head>"""
OFFLINE = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"]


def seconds_to_open(report: Path) -> float:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        before, _, after = report.read_text().partition("</head>")
        page = Path(folder) / "index.html"
        page.write_text(before + STOPWATCH + after)
        as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
        command = ["timeout", "60", "chromium", "--headless", "--enable-logging=stderr", "--window-size=1280,900", f"--user-data-dir={folder}/profile"]
        with subprocess.Popen([*command, *OFFLINE, *as_root, page.as_uri()], stderr=subprocess.PIPE, text=True, start_new_session=True) as browser:
            for line in browser.stderr:
                if drawn := re.search(r'"drawn ([\d.]+)"', line):
                    os.killpg(browser.pid, signal.SIGTERM)
                    return float(drawn[1]) / 1000
    sys.exit(f"{report} did not open in Chromium.")


if __name__ == "__main__":
    for path in map(Path, sys.argv[1:]):
        times = [seconds_to_open(path) for _ in range(5)]
        print(f"{path}: {path.stat().st_size / 1e6:.1f} MB, first map after {statistics.median(times):.2f} s (slowest {max(times):.2f} s)")
