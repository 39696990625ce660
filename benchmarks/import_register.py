"""`visada import_register` on a link table of 50,000 links, as a user would run it."""

import os
import subprocess
import sys
import time
from pathlib import Path

from django.conf import settings

from benchmarks import synthetic
from channels.register import exports
from stations.models import LinkVersion

LINKS = 50_000


def run_visada(title: str, *arguments: object, target: str = "") -> None:
    """Prints the command's wall time, its own CPU time and its peak memory."""
    start = time.perf_counter()
    command = [sys.executable, str(settings.BASE_DIR / "manage.py"), *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _pid, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{title} failed")
    wall_s, cpu_s = time.perf_counter() - start, usage.ru_utime + usage.ru_stime
    figures = f"{wall_s:.1f} s ({cpu_s:.1f} s of CPU), {usage.ru_maxrss * 1024 / 1e6:.0f} MB"
    print(f"{title}: {figures}{target and f' (target: {target})'}", flush=True)


def main(size: int = LINKS) -> None:
    links = (
        exports.Exported({"reference": f"B{n:06}", "holder": f"Titular Fictícia {n % 50}"}, design)
        for n, design in enumerate(synthetic.nationwide(size))
    )
    table = Path(settings.VISADA_HOME) / "links.csv"
    with table.open("wb") as file:
        file.writelines(exports.chunks(links, "csv"))

    run_visada(f"Importing {size:,} links", "import_register", table)
    run_visada("The same file again", "import_register", table)
    run_visada("Exporting them as CSV", "export_register")
    if (count := LinkVersion.objects.count()) != size:
        raise SystemExit(f"The register has {count} versions, not {size}")
