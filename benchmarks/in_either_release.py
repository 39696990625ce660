"""What `beside_release` measures. It runs in the first release too, so it uses only its names."""

import gc
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from subprocess import PIPE
from typing import Any
from urllib.parse import urlencode

import psutil
from config.warm_up import warm_up
from django.conf import settings
from django.db import connection, transaction
from django.test import Client
from projects.design import ProjectDesign
from projects.studies import ProjectStudy

from accounts.models import Operator, User
from benchmarks.country import DECLARATION, _operator, new_hops
from benchmarks.people import study_query
from benchmarks.study import LAT, LINKS, LON, NEAR, REQUEST, A, B
from benchmarks.synthetic import fill_register, in_a_child, nationwide, scattered
from channels import exports
from channels.choices import Polarisation
from channels.design import Carrier, LinkDesign
from channels.models import RuleSet
from channels.study import Context, RouteHop, propose_route
from channels.study.requests import StudyRequest, answer
from projects import decisions, drafts, submission
from projects.demo.catalogue import create_catalogue
from projects.dossier import conflicts_of
from projects.models import Project
from radio import geodesy

PLACES = 31
PAGE_RUNS = 5
HOP_KM = 14
REVIEWER = "reviewer@example.com"

Position = tuple[float, float]
INLAND, COAST = (LAT, LON), (-23.55, -46.63)  # São Paulo is 55 km from the sea.
Figures = dict[str, float]


def fill_inland() -> Figures:
    _fill(INLAND)
    _study_at(0)  # reads the tiles from disk
    return {}


def studies() -> Figures:
    _start_as_a_web_process()
    figures = {"study_unread": statistics.median(in_a_child(_first_study) for _ in range(3))}
    return figures | _studies_and_routes()


def decisions_and_memory() -> Figures:
    _start_as_a_web_process()
    _studies_and_routes()  # for what they leave in memory
    operator, reviewer = Operator.objects.get(), User.objects.get(email=REVIEWER)
    figures = {}
    project, _held_s = _submitted(operator, _route(1, 3))
    figures["review_1"] = _review_seconds(project, reviewer)
    project, figures["submission_lock"] = _submitted(operator, _route(100, 4))
    figures["review_100"] = _review_seconds(project, reviewer)
    memory = psutil.Process().memory_info()
    figures["memory"] = (memory.rss - memory.shared) / 1e6
    figures["approval_lock"] = _approved(project, reviewer)
    return figures


def fill_the_coast() -> Figures:
    _fill(COAST)
    _submitted(Operator.objects.get(), _route(1, 3, COAST))
    _drafted(Operator.objects.get(), _route(1, 4, COAST))
    return {}


def coast_and_pages() -> Figures:
    _start_as_a_web_process()
    _study_at(0, COAST)
    at_places = (_seconds(_study_at, place, COAST) for place in range(PLACES))
    figures = {"study_coast": statistics.median(at_places)}

    project, draft = Project.objects.order_by("pk")
    edit = f"/projects/{draft.pk}/edit/"
    hop = f"{edit}hops/{draft.design.links[0].key}/"
    lat, lon = COAST
    of_the_operator = [
        *("/", "/plan/", "/catalogue/", "/stations/", "/work/", "/work/projects/"),
        *("/register/", "/register/?q=morro+12", "/register/1/", "/register/map.json"),
        f"/register/map.json?bbox={lon - 1},{lat - 0.5},{lon + 1},{lat + 0.5}",
        f"/study/?{urlencode(study_query(_route(1, 5, COAST)[0]))}",
        *(f"{hop}{step}/" for step in ("stations", "equipment", "channels", "budget")),
        *(f"{edit}{step}/" for step in ("route", "declaration", "check")),
        f"/projects/{project.pk}/",
        f"/revisions/{project.revision_id}/project.pdf",
    ]
    of_the_desk = ["/admin/", "/admin/projects/project/", "/admin/stations/link/"]
    for user, addresses in (
        (project.operator.members().get(), of_the_operator),
        (User.objects.get(email=REVIEWER), of_the_desk),
    ):
        for address in addresses:
            figures[address.partition("=")[0]] = _page_seconds(address, user)
    return figures


def write_a_table() -> Figures:
    links = (
        exports.Exported({"reference": f"B{n:06}", "holder": f"Titular Fictícia {n % 50}"}, design)
        for n, design in enumerate(nationwide(LINKS))
    )
    with (settings.VISADA_HOME / "links.csv").open("wb") as file:
        file.writelines(exports.chunks(links, "csv"))
    return {}


def an_import() -> Figures:
    """The whole command, into an empty register whose database is already running."""
    table = settings.VISADA_HOME / "links.csv"
    with tempfile.TemporaryDirectory(dir=settings.VISADA_HOME) as home:
        environment = os.environ | {"VISADA_HOME": home}
        run = partial(subprocess.run, env=environment, check=True, capture_output=True)
        command = [sys.executable, "manage.py"]
        hold_open = [*command, "shell", "--no-imports", "-c", "print(flush=True); input()"]
        with subprocess.Popen(hold_open, env=environment, stdin=PIPE, stdout=PIPE) as holder:
            assert holder.stdout
            holder.stdout.readline()
            seconds = _seconds(run, [*command, "import_register", table])
            holder.communicate(b"\n")
    return {"import": seconds}


def _studies_and_routes() -> Figures:
    return {
        "study": statistics.median(_seconds(_study_at, place) for place in range(PLACES)),
        "route": statistics.median(_seconds(_propose, _route(30, n)) for n in range(3)),
    }


def _start_as_a_web_process() -> None:
    warm_up()
    gc.freeze()


def _fill(centre: Position) -> None:
    designs = [*scattered(NEAR, centre), *nationwide(LINKS - NEAR)]
    random.Random(0).shuffle(designs)
    fill_register(designs)
    create_catalogue()
    _operator(1)
    User.objects.create(email=REVIEWER, role=User.Role.REVIEWER)


def _study_at(place: int, centre: Position = INLAND) -> None:
    """Each place is within 50 km of the crowd's centre, and shares no site with another."""
    rng = random.Random(place)
    north_deg = centre[0] - LAT + rng.uniform(-0.3, 0.3)
    east_deg = centre[1] - LON + rng.uniform(-0.3, 0.3)
    request: dict[str, Any] = dict(REQUEST)
    for side in "ab":
        end = request[side]
        request[side] = end | {"lat": end["lat"] + north_deg, "lon": end["lon"] + east_deg}
    answer(StudyRequest.model_validate(request)).model_dump_json()


def _first_study() -> float:
    """A study among rows that are new to the process, after one elsewhere."""
    far_away = {"a": A | {"lon": A["lon"] - 15}, "b": B | {"lon": B["lon"] - 15}}
    answer(StudyRequest.model_validate(REQUEST | far_away))
    return _seconds(_study_at, 0)


def _route(hops: int, number: int, centre: Position = INLAND) -> list[LinkDesign]:
    """Hops that zigzag eastwards through the crowd, and turn back after every 34."""
    model = new_hops(2, seed=0)[0]
    lat, lon = centre[0] - 0.5 + 0.13 * number, centre[1] - 1.9
    ends = [replace(model.a, lat=lat, lon=lon, ground_m=None)]
    for hop in range(hops):
        heading_deg = 80 if hop // 34 % 2 == 0 else 280
        last = ends[-1]
        assert last.position
        lat, lon = geodesy.destination(*last.position, heading_deg + 30 * (-1) ** hop, HOP_KM)
        ends.append(replace(last, name=f"Morro {hop + 1}", lat=round(lat, 6), lon=round(lon, 6)))
    return [replace(model, a=ends[hop], b=ends[hop + 1]) for hop in range(hops)]


def _propose(route: list[LinkDesign]) -> list[LinkDesign]:
    hops = [RouteHop(f"#{number}", design) for number, design in enumerate(route)]
    proposals = propose_route(hops, Context(rule_set=RuleSet.objects.default()))
    return [hop.accepting(proposal) for hop, proposal in zip(hops, proposals, strict=True)]


def _drafted(operator: Operator, route: list[LinkDesign]) -> Project:
    """A draft that is ready to submit."""
    carriers = (Carrier(a_tx_mhz=10_735, b_tx_mhz=11_265, polarisation=Polarisation.HV),)
    designs = []
    for hop in _propose(route):
        if not hop.systems[0].carriers:  # nothing is free, so it will need a waiver
            hop = replace(hop, systems=(replace(hop.systems[0], carriers=carriers),))
        designs.append(hop)
    actor = operator.members().get()
    design = replace(ProjectDesign.of(*designs), declaration=DECLARATION)
    project = drafts.create(operator=operator, actor=actor, design=design)
    for link in ProjectStudy(project).assess_all():
        reasons = {warning.key: "Justificado." for warning in link.assessment.warnings}
        design = design.with_link(replace(design.link(link.key), reasons=reasons))
    drafts.save(project=project, actor=actor, version=project.version, design=design)
    return project


def _submitted(operator: Operator, route: list[LinkDesign]) -> tuple[Project, float]:
    """The project, and for how long its submission held the band's lock."""
    project, actor = _drafted(operator, route), operator.members().get()
    submit = partial(submission.submit, project=project, actor=actor, version=project.version)
    return project, _seconds_under_the_lock(submit)


def _approved(project: Project, reviewer: User) -> float:
    assert project.revision
    conflicts = conflicts_of(ProjectStudy.of_revision(project.revision).assess_all())
    return _seconds_under_the_lock(
        partial(
            decisions.approve,
            revision=project.revision,
            actor=reviewer,
            reason="De acordo.",
            early_reason="Urgente.",
            waiver="Dispensado." if conflicts else "",
            shown=list(conflicts),
        )
    )


def _review_seconds(project: Project, reviewer: User) -> float:
    assert project.revision
    ProjectStudy.of_revision(project.revision).assess_all()  # what a worker does for a long route
    return _page_seconds(f"/admin/projects/project/{project.pk}/change/", reviewer)


def _page_seconds(address: str, user: User) -> float:
    """Of a page that has been opened before."""
    client = Client(headers={"host": "localhost"})
    client.force_login(user)

    def open_page() -> None:
        if client.get(address).status_code != 200:
            raise SystemExit(f"{address} did not open.")

    open_page()
    return statistics.median(_seconds(open_page) for _ in range(PAGE_RUNS))


def _seconds_under_the_lock(act: Callable[[], object]) -> float:
    """From the first time that it takes the lock until it has committed."""
    moments: list[float] = []

    def watch(execute: Callable[..., object], sql: str, *arguments: object) -> object:
        if "advisory_xact_lock" in sql and not moments:
            moments.append(time.perf_counter())
            transaction.on_commit(lambda: moments.append(time.perf_counter()))
        return execute(sql, *arguments)

    with connection.execute_wrapper(watch):
        act()
    locked, committed = moments
    return committed - locked


def _seconds(work: Callable[..., object], *arguments: object) -> float:
    started = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - started
