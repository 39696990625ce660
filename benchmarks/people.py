"""The users of the load benchmark. They ask for what a browser would, static files aside."""

import html
import random
import re
import time
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass
from enum import StrEnum
from typing import Any

import requests
from django.conf import settings
from django.test import Client

from accounts.models import User
from benchmarks.country import CROWDED_LINKS, DECLARATION, LINKS, OPERATORS
from benchmarks.synthetic import GOIANIA
from channels.design import LinkDesign
from projects.filing.forms.equipment import EquipmentForm
from projects.filing.forms.stations import StationsForm

THINK_S = (1, 5)
NATIONAL_VIEW = "-100,-43,-8,14"


class PageKind(StrEnum):
    HOME = "home"
    REGISTER = "register list"
    MAP = "register map"
    WORK = "operator's home"
    OWN_LIST = "operator's lists"
    STATION_SEARCH = "station search"
    DASHBOARD = "dashboard"
    QUEUE = "review queue"
    DESK_LIST = "desk's link list"
    LINK = "a link's page"
    DRAFTING = "draft's pages"
    STUDY = "quick study"
    CHECK = "check page (a study)"
    SUBMIT = "submit (a study)"
    REVIEW = "review page (a study)"


@dataclass(frozen=True)
class Timing:
    kind: PageKind
    seconds: float


class TimeIsUpError(Exception):
    pass


class Person:
    def __init__(self, user: User, site: str, routine: Callable[["Person"], None]) -> None:
        self.site, self.routine, self.rng = site, routine, random.Random(user.pk)
        self.timings: list[Timing] = []
        self.errors: list[str] = []
        self.submissions = 0
        self.studies: Iterator[dict[str, str]] = iter(())
        self.session = requests.Session()
        self.session.trust_env = False
        client, cookie = Client(), settings.SESSION_COOKIE_NAME
        client.force_login(user)
        self.session.cookies[cookie] = client.cookies[cookie].value

    def work_until(self, deadline: float) -> None:
        self.deadline = deadline
        while True:
            try:
                self.routine(self)
            except TimeIsUpError:
                return
            except (requests.RequestException, LookupError) as error:
                self.errors.append(repr(error))

    def open(self, kind: PageKind, address: str, **query: Any) -> requests.Response:
        self.think()
        return self.fetch(kind, "GET", address, params=query)

    def send(self, kind: PageKind, page: requests.Response, **fields: Any) -> requests.Response:
        """The page's form, with its hidden fields. The time includes the page that it leads to."""
        self.think()
        hidden = re.findall(r'type="hidden" name="([\w-]+)" value="([^"]*)"', page.text)
        return self.fetch(
            kind, "POST", page.url.removeprefix(self.site), data=dict(hidden) | fields
        )

    def think(self) -> None:
        time.sleep(self.rng.uniform(*THINK_S))
        if time.monotonic() > self.deadline:
            raise TimeIsUpError

    def fetch(self, kind: PageKind, method: str, address: str, **options: Any) -> requests.Response:
        started = time.perf_counter()
        response = self.session.request(method, self.site + address, timeout=30, **options)
        self.timings.append(Timing(kind, time.perf_counter() - started))
        response.raise_for_status()
        if "/login/" in response.url:
            raise LookupError(f"{address} asks for a sign-in")
        return response

    def pick(self, pattern: str, page: requests.Response) -> str:
        if not (found := re.findall(pattern, page.text)):
            raise LookupError(f"{page.url} has no {pattern}")
        return html.unescape(self.rng.choice(found))

    def station(self) -> str:
        return f"morro {self.rng.randrange(CROWDED_LINKS)}"


def browse(me: Person) -> None:
    """Everything once, in any order."""
    for visit in me.rng.sample([_register, _search_register, _own_pages], 3):
        visit(me)


def design(me: Person) -> None:
    """Tries a hop and, if a channel is free, files it."""
    me.open(PageKind.STATION_SEARCH, "/study/places.json", q=me.station())
    page = me.open(PageKind.STUDY, "/study/", **next(me.studies))
    if "/work/reservations/new/" not in page.text:
        return
    page = me.send(PageKind.DRAFTING, page, draft=me.pick(r'name="draft" value="([^"]+)"', page))
    draft = me.pick(r'href="(/projects/\d+/edit/)check/"', page)
    page = me.open(PageKind.DRAFTING, f"{draft}declaration/")
    page = me.send(PageKind.CHECK, page, **asdict(DECLARATION))
    reasons = dict.fromkeys(re.findall(r'name="(reason_[^"]+)"', page.text), "Justificado.")
    page = me.send(PageKind.SUBMIT, page, action="submit", **reasons)
    if not page.url.endswith("/submitted/"):
        raise LookupError(f"{draft} was not submitted")
    me.submissions += 1


def review(me: Person) -> None:
    me.open(PageKind.DASHBOARD, "/admin/")
    queue = "/admin/projects/project/"
    page = me.open(PageKind.QUEUE, queue, p=me.rng.randint(1, 10))
    me.open(PageKind.REVIEW, me.pick(rf'href="({queue}\d+/change/)', page))
    slices = [{"only": "untaken"}, {"only": "neighbours"}, {"stage": "approved"}]
    me.open(PageKind.QUEUE, queue, **me.rng.choice([*slices, {"q": me.station()}]))
    links = [{}, {"standing": "expired"}, {"q": me.station()}]
    me.open(PageKind.DESK_LIST, "/admin/stations/link/", **me.rng.choice(links))


def study_query(hop: LinkDesign) -> dict[str, str]:
    forms = (each(design=hop, operator_id=None) for each in (StationsForm, EquipmentForm))
    return {name: text for form in forms for name, text in form.texts().items()}


def _register(me: Person) -> None:
    """The whole country, then closer and closer to its most crowded city."""
    me.open(PageKind.HOME, "/")
    page = _list_with_map(me, page=me.rng.choice([1, me.rng.randint(1, LINKS // 25)]))
    for half_span_deg in (8, 2, 0.4):
        lat, lon = (me.rng.gauss(each, 0.5) for each in GOIANIA)
        west, east = lon - half_span_deg, lon + half_span_deg
        south, north = lat - half_span_deg / 2, lat + half_span_deg / 2
        me.open(PageKind.MAP, "/register/map.json", bbox=f"{west},{south},{east},{north}")
    me.open(PageKind.LINK, me.pick(r'href="(/register/\d+/)"', page))


def _search_register(me: Person) -> None:
    _list_with_map(me, q=me.station())
    others: list[dict[str, Any]] = [
        {"q": f"ficticia {me.rng.randint(1, OPERATORS)}"},
        {"frequency_mhz": me.rng.randrange(10_715, 11_156, 20)},
        {"system": "digital", "polarisation": "H"},
        {"on": time.strftime("%Y-%m-%d")},
    ]
    _list_with_map(me, **me.rng.choice(others))


def _list_with_map(me: Person, page: int = 1, **filters: Any) -> requests.Response:
    listed = me.open(PageKind.REGISTER, "/register/", page=page, **filters)
    for view in ({}, {"bbox": NATIONAL_VIEW}):
        me.fetch(PageKind.MAP, "GET", "/register/map.json", params=filters | view)
    return listed


def _own_pages(me: Person) -> None:
    me.open(PageKind.WORK, "/work/")
    queries: list[dict[str, Any]] = [{}, {"page": 3}, {"q": me.station()}]
    for address in ("/work/projects/", "/work/links/", "/stations/"):
        me.open(PageKind.OWN_LIST, address, **me.rng.choice(queries))
