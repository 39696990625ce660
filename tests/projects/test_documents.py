import io
import re
from dataclasses import replace
from datetime import timedelta

import pytest
import time_machine
from django.urls import reverse
from django.utils import timezone, translation
from pypdf import PdfReader

from channels.pictures import maps
from projects import licences
from projects.documents.decision import decision
from projects.documents.project import technical_project
from projects.documents.route_map import route_map
from projects.workflow import annulment, decisions
from stations.models import Antenna
from tests import project_builders as build
from tests.builders import NORTH, SOUTH, carrier, hop, licensed

pytestmark = pytest.mark.usefixtures("signatory")


def text_of(pdf):
    pages = PdfReader(io.BytesIO(pdf)).pages
    return " ".join(" ".join(page.extract_text() for page in pages).replace("\u200b", "").split())


def verified(client, review):
    return client.get(reverse("projects:verify_code", args=[review.code])).text


def heightened(link, height_m):
    project = build.change(link)
    end = replace(project.design.link(1).design.a, height_m=height_m)
    return build.submit(build.edit(project, a=end), ["excess-power"])


def test_the_technical_project_has_every_part(operator):
    licensed(reference="VIZINHO")
    project = build.submitted(operator, warnings=["blocked"])
    text = text_of(technical_project(project.revision).pdf())
    for expected in (
        project.protocol,
        operator.cnpj_display,
        "Norma 04/79 (revoked)",
        "CREA 0000000000 · ART ART-1",
        "Fictícia A-12 · 00001-01-00001",
        "A 10735 / B 11265 MHz · HV",
        "Clearance was not checked",
        "Radiated power (EIRP) (dBm) 59.4",  # 20 − 1 + 40.4
        "Blocked: the worst I/N",
        "VIZINHO",
        "Not studied",
        "Clause 2.3.2",
        "Designer's reason: Justificado.",
        "takes responsibility",
    ):
        assert expected in text


def test_the_decision_gives_its_code_its_waiver_and_what_is_licensed(operator, reviewer):
    licensed(reference="VIZINHO")
    review = build.approved(operator, reviewer, waiver="Agreed in writing.").revision.review
    text = text_of(decision(review).pdf())
    assert review.code in text.replace("-", "")
    assert "Waiver Agreed in writing. It covers the conflicts with VIZINHO." in text
    assert review.grants[0].reference in text
    assert "10735 MHz HV · 40 MHz · 20 dBm" in text


def test_documents_are_in_portuguese_too(operator, reviewer):
    revision = build.changes_requested(operator, reviewer).revision
    with translation.override("pt-br"):
        assert "Projeto técnico" in text_of(technical_project(revision).pdf())
        assert "Em exigência" in text_of(decision(revision.review).pdf())


def test_users_text_stays_text(operator, reviewer):
    markup = '#panic("x") *a* $b$ <c> @d \\ ] `e` // f'
    project = build.submitted(
        operator, hop(carrier(), a=replace(SOUTH, name="</text>&\x07")), title=markup
    )
    review = decisions.reject(revision=project.revision, actor=reviewer, reason=markup)
    assert "</text>&" in text_of(technical_project(project.revision).pdf())
    assert text_of(decision(review).pdf()).count(markup) == 2


def test_documents_are_the_same_a_year_later(operator, reviewer, authority):
    project = build.approved(operator, reviewer)

    def documents():
        revision = project.revisions.get()
        return technical_project(revision).pdf(), decision(revision.review).pdf()

    first = documents()
    with time_machine.travel(timezone.now() + timedelta(days=365)):
        licensed()
        Antenna.objects.update(model="Renamed")
        for renamed in (operator, reviewer):
            renamed.name = "Renamed"
            renamed.save()
        annulment.annul(project=project, actor=authority, reason="A slip.")
        assert documents() == first


def test_only_members_and_staff_download_them(client, operator, drafter, rival_signatory, reviewer):
    revision = build.approved(operator, reviewer).revision
    for name, row in (("project_pdf", revision), ("decision_pdf", revision.review)):
        url = reverse(f"projects:{name}", args=[row.pk])
        client.logout()
        assert client.get(url).status_code == 302
        for user, status in ((rival_signatory, 404), (drafter, 200), (reviewer, 200)):
            client.force_login(user)
            assert client.get(url).status_code == status
    response = client.get(url, {"language": "pt-br"})
    assert response["Content-Type"] == "application/pdf"
    assert 'filename="decisao-' in response["Content-Disposition"]


@pytest.mark.parametrize("lon", [-47.0, 179.99])
def test_the_map_draws_a_hop_to_scale(lon):
    east = (lon + 0.1 + 180) % 360 - 180
    design = hop(a=replace(SOUTH, lat=-17, lon=lon), b=replace(NORTH, lat=-17, lon=east))
    svg = route_map(maps.hop(design))
    a_x, b_x = map(float, re.findall(r'<circle cx="([\d.]+)"[^>]*r="5"', svg))
    bar_px = float(re.search(r"v6h([\d.]+)", svg)[1])
    bar_km = float(re.search(r">([\d.]+) km<", svg)[1])
    assert (b_x - a_x) / bar_px * bar_km == pytest.approx(10.65, rel=0.01)  # 11.13 km × cos 17°


def test_anyone_verifies_a_code_however_it_is_typed(client, operator, signatory, reviewer):
    project = build.approve(build.submitted(operator), reviewer, reason="A private remark.")
    code = project.revision.review.code
    typed = f" {code[:4]}-{code[4:]} ".lower()
    page = client.get(reverse("projects:verify"), {"code": typed}, follow=True).text
    assert "and it stands" in page
    assert project.protocol in page
    for private in (signatory.email, signatory.name, reviewer.email, "A private remark."):
        assert private not in page


@pytest.mark.parametrize("code", ["2222333344445555", "", "a\0", "x" * 99])
def test_an_unknown_code_is_refused(client, code):
    assert "There is a problem" in client.get(reverse("projects:verify"), {"code": code}).text
    assert client.get(reverse("projects:verify_code", args=["UNKNOWN"])).status_code == 404


def test_an_approval_is_superseded_by_a_change_until_that_is_annulled(
    client, operator, reviewer, authority
):
    first = build.approved(operator, reviewer)
    second = build.approve(heightened(build.link_of(first), 50), reviewer)
    assert "superseded" in verified(client, first.revision.review)
    assert "and it stands" in verified(client, second.revision.review)
    annulment.annul(project=second, actor=authority, reason="A slip.")
    assert "and it stands" in verified(client, first.revision.review)
    assert "later annulled" in verified(client, second.revision.review)


def test_an_approval_follows_its_licence_to_its_end(client, operator, signatory, reviewer):
    project = build.approved(operator, reviewer)
    review, link = project.revision.review, build.link_of(project)
    with time_machine.travel(timezone.now() + timedelta(days=21 * 365)):
        assert "past its end" in verified(client, review)
        licences.renew(renewal=licences.request_renewal(link=link, actor=signatory), actor=reviewer)
        assert "and it stands" in verified(client, review)
        licences.give_up(link=link, actor=signatory)
        assert "Given up by its holder" in verified(client, review)


def test_a_request_for_changes_is_superseded_by_its_answer(client, operator, reviewer):
    project = build.changes_requested(operator, reviewer)
    review = project.revision.review
    assert "and it stands" in verified(client, review)
    build.submit(project)
    assert "has moved on" in verified(client, review)


def test_the_map_names_each_station_away_from_its_hop():
    svg = route_map(maps.hop(hop()))
    south_y, north_y = map(float, re.findall(r'<circle cx="[\d.]+" cy="([\d.]+)" r="5"', svg))
    south, north = (
        float(re.search(rf'y="([\d.]+)" dy="5">{end.name}<', svg)[1]) for end in (SOUTH, NORTH)
    )
    assert north < north_y < south_y < south
