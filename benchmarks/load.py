"""Twenty users for a minute against `visada serve`, at 50,000 links and 20,000 projects."""

import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context

import numpy as np
import psutil
from django.conf import settings
from django.db import connections

from accounts.models import Membership, Operator, User
from benchmarks import country, people
from benchmarks.people import PageKind, Person
from projects.models import Project

BROWSERS, DESIGNERS, REVIEWERS = 10, 6, 4
SECONDS = 60
TARGET_MS, TARGET_MB = 300, 300
WITHOUT_TARGET = {
    PageKind.DRAFTING,
    PageKind.STUDY,
    PageKind.CHECK,
    PageKind.SUBMIT,
    PageKind.REVIEW,
}


def main() -> None:
    started = time.monotonic()
    connections.close_all()
    with ProcessPoolExecutor(2, get_context("fork")) as builders:
        for built in [builders.submit(country.build_terrain), builders.submit(country.build)]:
            built.result()
    print(f"{country.LINKS:,} links and {Project.objects.count():,} projects", end=", ")
    print(f"made in {time.monotonic() - started:.0f} s", flush=True)
    measure()


def measure() -> None:
    filed = Project.objects.filed().count()
    with serving() as (site, server):
        crowd = list(sign_in(site))
        print(
            f"{BROWSERS} users browse, {DESIGNERS} study and submit, and {REVIEWERS} review, for "
            f"{SECONDS} s, thinking {people.THINK_S[0]}–{people.THINK_S[1]} s before each page",
            flush=True,
        )
        psutil.cpu_percent()
        with ThreadPoolExecutor(len(crowd)) as threads:
            list(threads.map(Person.work_until, crowd, [time.monotonic() + SECONDS] * len(crowd)))
        print(f"The machine's {psutil.cpu_count()} cores were {psutil.cpu_percent():.0f} % busy")
        memory_mb = web_memory_mb(server)

    print_times(crowd)
    acknowledged = sum(person.submissions for person in crowd)
    stored = Project.objects.filed().count() - filed
    errors = [error for person in crowd for error in person.errors]
    print(f"Submissions: {acknowledged} acknowledged, {stored} stored")
    print(f"Web processes' own memory: {', '.join(f'{mb:.0f}' for mb in memory_mb)} MB", end=" ")
    print(f"(target: at most {TARGET_MB} each)")
    print(f"Errors: {len(errors)} (target: none)", *errors[:10], sep="\n  ")
    if errors or acknowledged != stored:
        raise SystemExit(1)


@contextmanager
def serving() -> Iterator[tuple[str, psutil.Process]]:
    command = [sys.executable, str(settings.BASE_DIR / "manage.py"), "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            ready = next((line for line in server.stdout or () if "is ready at" in line), None)
            if ready is None:
                raise SystemExit("The server did not start.")
            yield ready.split()[-1], psutil.Process(server.pid)
        finally:
            server.send_signal(signal.SIGINT)
            server.communicate()


def sign_in(site: str) -> Iterator[Person]:
    """Those who browse and those who design belong to the largest operators."""
    operators = list(Operator.objects.order_by("pk"))
    for routine, count in ((people.browse, BROWSERS), (people.design, DESIGNERS)):
        for operator in operators[:count]:
            user = new_user(User.Role.NONE)
            operator.memberships.create(user=user, role=Membership.Role.SIGNATORY)
            person = Person(user, site, routine)
            if routine is people.design:
                hops = country.new_hops(SECONDS // 2, seed=user.pk)
                person.studies = iter([people.study_query(hop) for hop in hops])
            yield person
    for _ in range(REVIEWERS):
        yield Person(new_user(User.Role.REVIEWER), site, people.review)


def new_user(role: User.Role) -> User:
    email = f"user-{User.objects.count()}@example.com"
    return User.objects.create(email=email, name="Pessoa Fictícia", role=role)


def web_memory_mb(server: psutil.Process) -> list[float]:
    """Without mapped files, and with the pages that each still shares with its parent."""
    web = min(server.children(), key=lambda child: (child.create_time(), child.pid))
    return [
        (used.rss - used.shared) / 1e6 for used in map(psutil.Process.memory_info, web.children())
    ]


def print_times(crowd: list[Person]) -> None:
    timings = [timing for person in crowd for timing in person.timings]
    print(f"{'':<24}{'requests':>9}{'p50 ms':>8}{'p95 ms':>8}{'max ms':>8}")
    groups = {str(kind): {kind} for kind in PageKind} | {
        "all with a target": {*PageKind} - WITHOUT_TARGET
    }
    for name, kinds in groups.items():
        ms = [1000 * timing.seconds for timing in timings if timing.kind in kinds]
        p50, p95, most = np.percentile(ms or [np.nan], [50, 95, 100])
        target = "" if kinds <= WITHOUT_TARGET else f"  (target: p95 under {TARGET_MS})"
        print(f"{name:<24}{len(ms):>9}{p50:>8.0f}{p95:>8.0f}{most:>8.0f}{target}")
    print(f"Requests in all: {len(timings)}")
