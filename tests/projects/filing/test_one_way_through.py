"""A request reads the register once, and its view does so before any template is rendered."""

import re
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

import pytest
from django.db import connection
from django.template import engines
from django.template.base import Template
from django.urls import reverse

from channels.models import RuleSet
from channels.study import Context, Snapshot, judge
from channels.study.surroundings.squares import read_squares
from projects.filing.first_page.stated_link import quick_study_url
from projects.models import StoredStudy
from projects.workflow.states import State
from tests import project_builders as build
from tests.builders import ANALOG, NORTH, SOUTH, carrier, equipped, hop, licensed
from tests.projects.filing.pages import url

REGISTER_TABLES = re.compile(r'"(channels_(terminal|claim|registerevent)|stations_link\w*)"')


@dataclass
class Watch:
    register_reads: int = 0
    studies_in_templates: int = 0
    register_queries_in_templates: list = field(default_factory=list)
    templates_open: int = 0


ONE_READ_IN_THE_VIEW = Watch(register_reads=1)


@contextmanager
def watching():
    """Count the reads of the register, and whatever is asked of it while a template renders."""
    watch = Watch()
    render, around = Template.render, Snapshot.rows_in

    def watched_render(*args, **kwargs):
        watch.templates_open += 1
        try:
            return render(*args, **kwargs)
        finally:
            watch.templates_open -= 1

    def watched_around(*args, **kwargs):
        # Every study asks its snapshot for the terminals, even if they are already read.
        if watch.templates_open:
            watch.studies_in_templates += 1
        return around(*args, **kwargs)

    def watched_read(numbers):
        watch.register_reads += 1
        return read_squares(numbers)

    def watched_query(execute, sql, *args):
        if watch.templates_open and REGISTER_TABLES.search(sql):
            watch.register_queries_in_templates.append(sql)
        return execute(sql, *args)

    with pytest.MonkeyPatch.context() as patch, connection.execute_wrapper(watched_query):
        patch.setattr(Template, "render", watched_render)
        patch.setattr(Snapshot, "rows_in", watched_around)
        patch.setattr("channels.study.surroundings.snapshot.read_squares", watched_read)
        yield watch


def route_hop(number, *carriers):
    """One of a chain of 11 km hops that runs north."""
    a = replace(SOUTH, name=f"Torre {number}", lat=round(SOUTH.lat + number / 10, 1))
    b = replace(SOUTH, name=f"Torre {number + 1}", lat=round(SOUTH.lat + (number + 1) / 10, 1))
    return hop(*carriers, a=a, b=b)


@pytest.fixture
def route(operator, signatory):
    """A draft of five hops, whose first has a neighbour: its totals are studied too."""
    licensed(build.back_to_back(1))
    hops = []
    for number in range(5):
        go_from = "ab"[number % 2]
        hops.append(route_hop(number, carrier(10735 + 80 * number, go_from=go_from)))
    return build.draft(operator, *hops)


def test_the_watch_notices_a_study_that_a_template_starts(db):
    licensed()
    context = Context(rule_set=RuleSet.objects.default())
    study = {"study": lambda: judge(hop(carrier()), context).status}
    with watching() as watch:
        engines["django"].from_string("{{ study }}{{ study }}").render(study)
    assert watch.register_reads >= 2
    assert watch.studies_in_templates >= 2
    assert watch.register_queries_in_templates


@pytest.mark.parametrize(
    ("query", "headers", "words"),
    [
        ("channel=10755-11285-V", {}, "Add it as another carrier"),
        ("ways=", {}, "Apply this change"),
        ("ways=", {"HX-Target": "ways-out"}, "Apply this change"),
    ],
)
def test_a_study_of_the_band(client, operator, signatory, query, headers, words):
    aside = {"a": replace(SOUTH, lon=-47.02), "b": replace(NORTH, lon=-47.02)}
    licensed(hop(carrier(10715, "H"), equipment=ANALOG, **aside))
    loud = replace(ANALOG, a_power_dbm=30, b_power_dbm=30)
    blocked = equipped(hop(carrier(10715, "H"), equipment=loud))
    quick_study = f"{quick_study_url(blocked, RuleSet.objects.default())}&{query}"
    channels_step = f"{url(build.draft(operator, blocked), 'channels')}?{query}"
    client.force_login(signatory)
    for address in (quick_study, channels_step):
        with watching() as watch:
            response = client.get(address, headers=headers)
        assert words in response.text
        assert watch == ONE_READ_IN_THE_VIEW, address


def test_a_change_is_studied_with_its_licence(operator, visit):
    licensed(build.back_to_back(1))
    link = licensed(equipped(hop(carrier())), operator=operator)
    project = build.change(link)
    build.edit(project, b=replace(project.design.link(1).design.b, lat=-22.6))
    for step in ("channels", "check"):
        with watching() as watch:
            assert "What differs from the licence" in visit(project, step).text
        assert watch == ONE_READ_IN_THE_VIEW, step


def test_the_route_page_reads_only_to_propose(route, visit):
    with watching() as watch:
        page = visit(route, "route")
    assert watch == Watch(register_reads=0)

    with watching() as watch:
        assert "Every hop has its channels." in page.press("Propose channels", anew="on").text
    assert watch == ONE_READ_IN_THE_VIEW


def test_a_route_from_its_check_to_its_approval(route, visit, client, reviewer):
    """Each request finds no stored study, and so has to read."""
    build.ready(route)
    StoredStudy.objects.all().delete()
    with watching() as watch:
        check_page = visit(route, "check")
    assert check_page.response.context["hops"][0].link.assessment.verdict.neighbours
    assert watch == ONE_READ_IN_THE_VIEW

    StoredStudy.objects.all().delete()
    with watching() as watch:
        assert "Project submitted" in check_page.press("Submit the project").text
    assert watch == ONE_READ_IN_THE_VIEW

    route.refresh_from_db()
    client.force_login(reviewer)
    review_page = reverse("admin:projects_project_change", args=[route.pk])
    for address in (review_page, reverse("admin:projects_project_hop", args=[route.pk, 1])):
        StoredStudy.objects.all().delete()
        with watching() as watch:
            assert "Torre 1" in client.get(address).text
        assert watch == ONE_READ_IN_THE_VIEW, address

    approval = {"act": "approve", "approve-revision": route.revision_id, "approve-reason": "Sim."}
    StoredStudy.objects.all().delete()
    with watching() as watch:
        client.post(review_page, approval)
    route.refresh_from_db()
    assert route.state == State.APPROVED
    assert watch == ONE_READ_IN_THE_VIEW
