import csv
import io
from dataclasses import replace
from datetime import timedelta

import pytest
import time_machine
from django.contrib import admin
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone
from python_calamine import CalamineWorkbook

from accounts.models import OutgoingMail
from channels.models import RegisterEvent, RegisterImport, Reservation
from projects import licences, reservations
from projects.models import Project, ProjectRequest, Renewal
from projects.workflow import decisions, notices, requests
from stations.models import Link, Station
from tests import project_builders as build
from tests.builders import NORTH, SOUTH, carrier, hop, licensed
from tests.cast import make_operator
from tests.projects.desk.pages import list_of, page_of, rows

LISTS = [Project, Reservation, Link, Station, RegisterEvent, ProjectRequest, Renewal]


def far_hop(number):
    """Out of reach of every other."""
    lon = -70.0 + 5 * number
    return hop(carrier(), a=replace(SOUTH, lon=lon), b=replace(NORTH, lon=lon))


def export(client, model, format, **query):
    response = client.get(f"{list_of(model)}export.{format}", query)
    return b"".join(response.streaming_content)


def test_the_queue_opens_on_what_awaits_a_decision_in_order(desk, operator, reviewer):
    first = build.submitted(operator, far_hop(0))
    decided = build.approved(operator, reviewer, far_hop(1))
    second = build.submitted(operator, far_hop(2))
    assert rows(desk, Project) == [first, second]
    assert rows(desk, Project, stage="all") == [second, decided, first]
    assert rows(desk, Project, q=decided.protocol) == [decided]


def test_search_takes_words_in_any_order_and_without_accents(desk, operator):
    project = build.submitted(operator, title="Anel de São José")
    assert rows(desk, Project, q="jose ANEL") == [project]
    assert rows(desk, Project, q=operator.cnpj_display) == [project]
    assert rows(desk, Project, q="jose (.*") == []


def test_the_queue_shows_each_project_s_age(desk, operator):
    with time_machine.travel(timezone.now() - timedelta(days=12)):
        build.submitted(operator)
    assert "12 days ago" in desk.get(list_of(Project)).text


def test_no_route_shows_staff_a_draft(desk, operator, authority):
    draft = build.draft(operator, title="Segredo")
    desk.force_login(authority)
    assert rows(desk, Project, stage="all") == rows(desk, Project, stage="draft") == []
    assert b"Segredo" not in export(desk, Project, "csv", stage="all")
    assert "Segredo" not in desk.get(reverse("admin:index")).text
    for url in (page_of(draft), reverse("admin:projects_project_hop", args=[draft.pk, 1])):
        assert desk.get(url).status_code == 404
    field = {"app_label": "projects", "model_name": "projectrequest", "field_name": "project"}
    assert desk.get(reverse("admin:autocomplete"), field).json()["results"] == []


def test_staff_cannot_read_or_probe_a_working_copy(desk, operator, reviewer):
    project = build.changes_requested(operator, reviewer)
    build.edit(project, b=replace(project.design.link(1).design.b, name="Segredo"))
    assert "Segredo" not in desk.get(page_of(project)).text
    assert desk.get(list_of(Project), {"design_json__icontains": "Segredo"}).status_code == 400


def test_a_station_without_a_licence_stays_private(desk, operator):
    Station.objects.create(holder=operator.name, operator=operator, name="Futura", lat=-9, lon=-40)
    licensed()
    assert [station.name for station in rows(desk, Station)] == ["Torre Norte", "Torre Sul"]


def test_an_export_holds_the_filtered_list_with_text_as_text(desk, operator, reviewer):
    project = build.submitted(operator, far_hop(0), title="=1+1")
    build.approved(operator, reviewer, far_hop(1))
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(export(desk, Project, "xlsx")))
    head, row = workbook.get_sheet_by_index(0).to_python()
    assert head[:2] == ["Protocol number", "Title"]
    assert row[:5] == [project.protocol, "=1+1", operator.name, "Frequency assignment", "Submitted"]
    text = export(desk, Project, "csv", stage="all").decode("utf-8-sig")
    assert len(list(csv.reader(io.StringIO(text)))) == 3


def fill(number, operator, reviewer):
    """One more row in every list."""
    signatory = build.signatory_of(operator)
    link = licensed(far_hop(number), operator=operator, licence_ends_on=timezone.localdate())
    licences.request_renewal(link=link, actor=signatory)
    deadline = timezone.localdate() + timedelta(days=9)
    requests.request_project(
        operator=operator, link=link, actor=reviewer, reason="Medir.", deadline=deadline
    )
    build.reservation_requested(operator, far_hop(number))
    build.submitted(operator, far_hop(number), warnings=["blocked"])
    decisions.take(
        project=build.submitted(operator, far_hop(number), warnings=["blocked"]), actor=reviewer
    )


def test_lists_exports_and_the_dashboard_make_as_many_queries_for_more_rows(
    desk, operator, reviewer
):
    def queries():
        counts = {}
        for model in LISTS:
            with CaptureQueriesContext(connection) as made:
                assert rows(desk, model)
                assert export(desk, model, "csv").count(b"\n") > 1
            counts[model] = len(made)
        with CaptureQueriesContext(connection) as made:
            desk.get(reverse("admin:index"))
        return counts, len(made)

    fill(0, operator, reviewer)
    few = queries()
    fill(1, operator, reviewer)
    assert queries() == few


@pytest.mark.parametrize("query", [{"stage": "?"}, {"o": "99.x"}, {"p": "999"}, {"q": "a\0\\"}])
def test_a_garbled_address_is_no_server_error(desk, query):
    for model in LISTS:
        for url in (list_of(model), f"{list_of(model)}export.csv"):
            assert desk.get(url, query).status_code in (200, 302, 400)


def test_nothing_in_the_register_or_the_workflow_can_be_edited(rf, authority):
    request = rf.get("/")
    request.user = authority
    for model in LISTS:
        model_admin = admin.site.get_model_admin(model)
        assert not model_admin.has_change_permission(request)
        assert not model_admin.has_delete_permission(request)
        acts = {"give", "transfer", "take-back", "revoke"} if model is Link else set()
        assert set(model_admin.get_actions(request)) == acts
        assert model_admin.has_add_permission(request) == (model is ProjectRequest)


def test_each_pile_of_the_dashboard_leads_to_its_rows(
    desk, operator, rival, signatory, rival_signatory, reviewer, authority
):
    today = timezone.localdate()
    link = licensed(far_hop(0), operator=rival, licence_ends_on=today - timedelta(days=1))
    licences.request_renewal(link=link, actor=rival_signatory)
    objected = build.submitted(operator, far_hop(0), warnings=["blocked"])
    notice = objected.notices.get()
    notices.answer(notice=notice, actor=rival_signatory, answer="objection", comment="Não.")
    build.submitted(operator, far_hop(0), warnings=["blocked"])
    build.submit(build.changes_requested(operator, reviewer, far_hop(1)))
    build.reservation_requested(operator)
    reservations.forward(reservation=build.reservation_requested(operator), actor=reviewer)
    held = build.reserved(operator, authority, far_hop(2), until=today + timedelta(days=9))
    reservations.ask_extension(
        reservation=held, actor=signatory, until=today + timedelta(days=99), reason="Obra."
    )
    with time_machine.travel(timezone.now() - timedelta(days=9)):
        deadline = today - timedelta(days=1)
        requests.request_project(operator=rival, actor=reviewer, reason="Medir.", deadline=deadline)
    make_operator("Nova Exemplo", "NOVA00000001", verified=False)
    OutgoingMail.objects.filter(pk=OutgoingMail.objects.earliest("pk").pk).update(state="failed")
    RegisterImport.objects.create(name="enlaces.csv", state="previewed", by=authority)

    for user, mine, others in ((reviewer, 1, 5), (authority, 0, 9)):
        desk.force_login(user)
        page = desk.get(reverse("admin:index"))
        piles = page.context["queue_piles"] + page.context["other_piles"]
        assert [pile.count for pile in piles] == [3, mine, 2, 1, 1, 1] + [1] * others
        for pile in piles:
            assert desk.get(pile.url).context["cl"].result_count == pile.count, pile.label
