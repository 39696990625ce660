"""The audit of 20,000 links without terrain tiles, on one Celery worker and on two."""

import time

from benchmarks.synthetic import fill_register, in_a_child, nationwide, scattered
from channels import audit as audits
from channels.models import RuleSet
from config.serving.processes import WORKER, Child, stop
from radio import paths

LINKS, CROWDED = 20_000, 3_600
TARGET_SECONDS, TARGET_SPEEDUP = 600, 1.6


def main() -> None:
    paths.warm_up()
    fill_register([*scattered(CROWDED), *nationwide(LINKS - CROWDED)])
    print(f"{LINKS:,} links, {CROWDED:,} of them scattered σ = 1° round one city", flush=True)
    one, two = in_a_child(audit_seconds, 1), in_a_child(audit_seconds, 2)
    print(f"One worker: {one:.0f} s")
    print(f"Two workers: {two:.0f} s (target: at most {TARGET_SECONDS} s)")
    print(f"Speed-up: {one / two:.2f}× (target: at least {TARGET_SPEEDUP}×)")


def audit_seconds(workers: int) -> float:
    children = [
        Child("worker", [*WORKER, "--concurrency=1", f"--hostname=audit-{n}"])
        for n in range(workers)
    ]
    try:
        started = time.monotonic()
        audit = audits.start(rule_set=RuleSet.objects.default(), actor=None)
        while audit.regions.filter(done_at=None).exists():
            if time.monotonic() - started > 3 * TARGET_SECONDS:
                raise SystemExit("The audit did not finish.")
            time.sleep(0.5)
        seconds = time.monotonic() - started
    finally:
        stop(children)
    print(
        f"  {audit.receivers.count():,} receivers, {audit.conflicts.count():,} conflicts",
        flush=True,
    )
    return seconds
