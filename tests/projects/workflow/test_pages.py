from dataclasses import replace
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from channels.models import Reservation, RuleSet
from projects import licences, reservations
from projects.models import Notice
from projects.views.reservations import request_url
from projects.workflow import drafts, requests
from tests import project_builders as build
from tests.builders import NORTH, SOUTH, carrier, hop, licensed
from tests.cast import PASSWORD
from tests.projects.filing.pages import Page

LISTS = ["home", "list", "links", "reservations", "notices"]


@pytest.fixture(autouse=True)
def _signed_in(client, signatory):
    client.force_login(signatory)
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = "en"


def url(name, *args):
    return reverse(f"projects:{name}", args=args)


def in_days(days):
    return timezone.localdate() + timedelta(days=days)


def get_busy(operator, rival, reviewer, authority, go_mhz=10735):
    link = licensed(hop(carrier(go_mhz)), operator=operator, licence_ends_on=in_days(100))
    build.submitted(rival, hop(carrier(go_mhz)), warnings=["blocked"])
    build.changes_requested(operator, reviewer, hop(carrier(go_mhz)), warnings=["blocked"])
    build.reserved(operator, authority, hop(carrier(go_mhz)), "Sim.", until=in_days(80))
    asked = {"reason": "Vistoria.", "deadline": in_days(10), "link": link}
    requests.request_project(operator=operator, actor=reviewer, **asked)


def test_home_lists_what_waits_by_urgency_and_no_list_grows_in_queries(
    client, operator, rival, reviewer, authority
):
    def queries():
        with CaptureQueriesContext(connection) as made:
            assert {client.get(url(name)).status_code for name in LISTS} == {200}
        return len(made)

    get_busy(operator, rival, reviewer, authority)
    tasks = client.get(url("home")).context["tasks"]
    assert [task.days_left for task in tasks] == [10, 30, 60, 80, 100]
    before = queries()
    get_busy(operator, rival, reviewer, authority, go_mhz=11055)
    assert queries() == before


def test_a_newcomer_is_led_to_register_an_operator(client, outsider):
    client.force_login(outsider)
    for name in LISTS:
        assert "Register or join an operator" in client.get(url(name)).text


def test_a_consultant_sees_all_their_operators_or_one(client, operator, rival, consultant):
    ours, theirs = build.draft(operator), build.draft(rival)
    assert client.get(url("list"), {"operator": rival.pk}).status_code == 404
    assert list(client.get(url("list")).context["page"]) == [ours]
    client.force_login(consultant)
    assert list(client.get(url("list")).context["page"]) == [theirs, ours]
    assert list(client.get(url("list"), {"operator": rival.pk}).context["page"]) == [theirs]


def test_lists_are_filtered_and_exported(client, operator, signatory):
    build.draft(operator, title="São João")
    build.submitted(operator, title="=Outro")
    kept, ended = licensed(operator=operator), licensed(operator=operator)
    licences.give_up(link=ended, actor=signatory)
    build.reservation_requested(operator)

    def exported(name, **filters):
        return (
            client.get(url(name), {"format": "csv", **filters}).getvalue().decode().splitlines()[1:]
        )

    assert ["São João" in row for row in exported("list", q="sao joao")] == [True]
    assert ["'=Outro" in row for row in exported("list", state="submitted")] == [True]
    assert [kept.reference in row for row in exported("links", q="norte")] == [True]
    assert [ended.reference in row for row in exported("links", licence="ended")] == [True]
    assert exported("links", licence="ending") == exported("reservations", state="granted") == []
    assert ["10735" in row for row in exported("reservations", q="torre sul")] == [True]


@pytest.mark.parametrize("query", ["q=%00", "q=(", "state=x&licence=x", "page=-1", "page=x"])
def test_a_mistyped_address_breaks_no_list(client, query):
    assert {client.get(f"{url(name)}?{query}").status_code for name in LISTS} == {200}


def test_anothers_pages_are_not_found(client, operator, rival, reviewer):
    project, link = build.draft(rival), licensed(operator=rival)
    reservation = build.reservation_requested(rival)
    notice = build.submitted(operator, warnings=["blocked"]).notices.get()
    addresses = [
        *(url(name, project.pk) for name in ("detail", "withdraw", "delete")),
        *(url(name, link.pk) for name in ("link", "renew", "give_up")),
        *(url(name, reservation.pk) for name in ("reservation", "take_up", "extend", "release")),
        url("export", project.pk, "kml"),
        notice.get_absolute_url(),
    ]
    assert {client.post(address).status_code for address in addresses} == {404}


def test_an_empty_draft_has_a_page_and_can_be_deleted(client, operator, signatory):
    project = drafts.create(operator=operator, actor=signatory)
    assert "Not submitted yet" in client.get(project.get_absolute_url()).text
    assert client.get(url("export", project.pk, "geojson")).status_code == 200
    assert client.post(url("delete", project.pk)).url == url("home")
    assert not operator.projects.exists()


def test_a_projects_page_shows_each_revision_as_it_was_filed(client, operator, reviewer):
    project = build.changes_requested(operator, reviewer)
    build.edit(project, a=replace(project.design.links[0].design.a, name="Torre Nova"))
    page = client.get(project.get_absolute_url()).text
    assert "Anexe a ART." in page
    assert "Torre Nova" not in page

    build.approve(build.submit(project), reviewer)
    assert "Torre Nova" in client.get(project.get_absolute_url()).text
    assert "Torre Nova" not in client.get(project.get_absolute_url(), {"revision": 1}).text
    assert (
        SOUTH.name
        in client.get(url("export", project.pk, "kml"), {"revision": 1}).getvalue().decode()
    )
    assert client.get(project.get_absolute_url(), {"revision": "x"}).status_code == 404


def test_a_changes_page_shows_old_beside_new(client, operator):
    project = build.submit(build.change(licensed(operator=operator), b=replace(NORTH, height_m=61)))
    [difference] = client.get(project.get_absolute_url()).context["differences"]
    assert (difference.old[:2], difference.new[:2]) == ("40", "61")


def test_a_refusal_keeps_what_was_typed(client, operator, reviewer):
    project = build.approved(operator, reviewer)
    page = client.post(url("withdraw", project.pk), {"reason": "Mudamos de ideia"}).text
    assert "can no longer be done" in page
    assert "Mudamos de ideia" in page


def test_a_project_is_written_about_and_withdrawn_from_its_page(client, operator):
    project = build.submitted(operator)
    assert (
        "<b>Olá" not in client.post(url("detail", project.pk), {"text": "<b>Olá"}, follow=True).text
    )
    page = client.post(url("withdraw", project.pk), {"reason": "Sem verba."}, follow=True).text
    assert "&lt;b&gt;Olá" in page
    assert "Project withdrawn" in page


def test_a_link_is_renewed_or_given_up_from_its_page(client, operator):
    link = licensed(operator=operator, licence_ends_on=in_days(-1))
    assert "past its end" in client.get(url("link", link.pk)).text
    assert "awaits a reviewer" in client.post(url("renew", link.pk), follow=True).text
    assert "No longer in the register" in client.post(url("give_up", link.pk), follow=True).text


def test_a_reservation_is_asked_for_from_an_address_that_holds_it(client, operator, drafter):
    address = request_url(hop(carrier()), RuleSet.objects.default())
    form = {"operator": operator.pk, "purpose": "Expansão."}
    assert "two years at most" in client.post(address, form | {"until": "01/01/2099"}).text
    assert client.post(address, form).url == Reservation.objects.get().get_absolute_url()
    assert Reservation.objects.get().design == hop(carrier())
    assert "Design a link" in client.get(address[:-3]).text
    client.force_login(drafter)
    assert "Send them this page" in client.get(address).text


def test_a_reservation_is_extended_or_released_from_its_page(client, operator, authority):
    pk = build.reserved(operator, authority, until=in_days(30)).pk
    more = {"until": in_days(60).isoformat(), "reason": "Obra atrasada."}
    assert "awaits the authority" in client.post(url("extend", pk), more, follow=True).text
    assert "Reservation released" in client.post(url("release", pk), follow=True).text


def test_a_request_that_holds_nothing_is_withdrawn_rather_than_released(client, operator):
    page = client.get(url("release", build.reservation_requested(operator).pk)).text
    assert "Withdraw the request" in page
    assert "become free" not in page


def test_a_file_is_attached_and_removed_on_a_drafts_page(client, operator):
    project = build.draft(operator)
    upload = {"attach": "", "file": SimpleUploadedFile("art.pdf", b"%PDF")}
    assert "art.pdf" in client.post(url("detail", project.pk), upload, follow=True).text
    removal = url("detach", project.attachments.get().pk) + "?next=//example.com/"
    assert client.post(removal).url == project.get_absolute_url()
    assert not project.attachments.exists()


def test_the_holder_does_not_read_the_reviewers_remark(client, operator, reviewer):
    reservation = build.reservation_requested(operator)
    reservations.forward(reservation=reservation, actor=reviewer, remark="Sigiloso")
    page = client.get(reservation.get_absolute_url()).text
    assert "Forwarded to the authority" in page
    assert "Sigiloso" not in page


def test_a_neighbour_sees_only_the_links_that_reach_it(client, operator, rival):
    licensed(operator=operator)
    far = hop(carrier(), a=replace(SOUTH, lat=-12.9, name="Segredo"), b=replace(NORTH, lat=-12.8))
    build.submitted(rival, hop(carrier()), far, title="Segredo", warnings=["blocked"])
    page = client.get(Notice.objects.get().get_absolute_url()).text
    assert "over the limit" in page
    assert "Segredo" not in page


def test_small_forms_keep_their_text_through_an_expired_sign_in(
    client, operator, rival, signatory, authority
):
    link = licensed(hop(carrier()), operator=operator)
    build.submitted(rival, hop(carrier()), warnings=["blocked"])
    project = build.submitted(operator, hop(carrier(11015)))
    reservation = build.reserved(operator, authority, hop(carrier(10895)), until=in_days(80))
    forms = [
        (url("detail", project.pk), "text"),
        (url("withdraw", project.pk), "reason"),
        (url("give_up", link.pk), "reason"),
        (url("notice", Notice.objects.get(operator=operator).pk), "comment"),
        (request_url(hop(carrier()), RuleSet.objects.default()), "purpose"),
        (url("extend", reservation.pk), "reason"),
        (url("release", reservation.pk), "reason"),
    ]
    for address, field in forms:
        page = Page.at(client, address)
        client.session.flush()
        back = page.press(**{field: "Um texto longo."}).press(
            login=signatory.email, password=PASSWORD
        )
        assert back.fields[field] == "Um texto longo."
        assert "Nothing was sent" in back.text
        assert "Um texto longo." not in Page.at(client, address).text
