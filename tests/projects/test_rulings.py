"""The authority's identity on documents and in mail, and the documents of its own rulings."""

import io
from dataclasses import replace

import pytest
from pypdf import PdfReader

from accounts.models import OutgoingMail
from channels import register
from channels.models import RegisterEvent
from projects import licences
from projects.documents.decision import decision
from projects.documents.ruling import ruling_document
from projects.keeping import hand_overs
from projects.models import Ruling
from projects.workflow import annulment, decisions, notices
from stations.models import Link
from tests import project_builders as build
from tests.accounts.authority.identities import DETAILS, name_the_authority
from tests.builders import SOUTH, carrier, hop, licensed
from tests.projects.test_documents import heightened, text_of, verified

pytestmark = pytest.mark.usefixtures("signatory")


def last_mail(user):
    return OutgoingMail.objects.filter(recipient=user.email).first()


def test_an_approval_names_the_authority_of_its_day(client, operator, reviewer, authority):
    earlier = build.approved(operator, reviewer, build.back_to_back(50)).revision.review
    unnamed = decision(earlier).pdf()
    name_the_authority(authority)
    review = build.approved(operator, reviewer).revision.review
    name_the_authority(authority, name="Outra Agência", appeal="Não cabe recurso.", logo_png=b"")

    pdf = decision(review).pdf()
    assert all(detail in text_of(pdf) for detail in DETAILS.values())
    assert len(PdfReader(io.BytesIO(pdf)).pages[0].images) == 1
    assert DETAILS["name"] in verified(client, review)
    assert decision(earlier).pdf() == unnamed


def test_a_decision_lists_the_objections_that_stood(operator, rival, rival_signatory, reviewer):
    licensed(build.back_to_back(1), operator=rival)
    project = build.submitted(operator)
    notice = project.notices.get()
    notices.answer(notice=notice, actor=rival_signatory, answer="objection", comment="Too close.")
    review = decisions.reject(revision=project.revision, actor=reviewer, reason="Upheld.")
    text = text_of(decision(review).pdf())
    assert f"Objection of {rival.name}" in text
    assert "Too close." in text


def test_the_approvals_mail_lists_the_frequencies_and_leads_to_the_pdf(
    settings, operator, signatory, reviewer, authority
):
    identity = name_the_authority(authority)
    review = build.approved(operator, reviewer).revision.review
    mail = last_mail(signatory)
    pdf_url = f"{settings.VISADA_SITE_URL}/decisions/{review.pk}/decision.pdf"
    for expected in ("10735", "11265 MHz", pdf_url, *DETAILS.values()):
        assert expected in mail.text
        assert expected in mail.html
    assert settings.VISADA_SITE_URL + identity.logo_url in mail.html


def test_a_transfer_leaves_an_approval_standing(client, operator, rival, reviewer, authority):
    project = build.approved(operator, reviewer)
    links = Link.objects.all()
    hand_overs.transfer(links=links, operator=rival, actor=authority, reason="A merger.")
    assert "and it stands" in verified(client, project.revision.review)


def test_a_revocation_has_a_document_that_outlives_later_changes(
    client, operator, signatory, authority
):
    name_the_authority(authority)
    link = licensed(operator=operator, reference="EM-DESUSO")
    licences.revoke(link=link, actor=authority, reason="Never built.")
    ruling = Ruling.objects.get()
    client.force_login(signatory)
    assert ruling.get_absolute_url() in last_mail(signatory).text
    assert ruling.get_absolute_url() in client.get(licences.holder_url(link)).text
    pdf = client.get(ruling.get_absolute_url()).getvalue()
    text = text_of(pdf)
    assert ruling.code in text.replace("-", "")
    for expected in ("EM-DESUSO revoked", "Never built.", "10735 MHz HV", *DETAILS.values()):
        assert expected in text

    client.logout()
    page = verified(client, ruling)
    assert "and it stands" in page
    assert "Never built." not in page
    assert authority.name not in page

    link.holder = "Outra Titular"
    entry = register.Entry(link, hop(carrier(10775), a=replace(SOUTH, name="Outra")))
    register.write(entries=[entry], kind=RegisterEvent.Kind.IMPORTED, actor=None)
    name_the_authority(authority, name="Outra Agência")
    assert "has since returned" in verified(client, ruling)
    assert ruling_document(Ruling.objects.get()).pdf() == pdf


def test_an_annulments_document_says_what_became_of_each_link(
    client, operator, signatory, reviewer, authority
):
    first = build.approved(operator, reviewer)
    second = build.approve(heightened(build.link_of(first), 50), reviewer)
    client.force_login(signatory)
    for project, effect in ((second, "licensed again"), (first, "left the register")):
        annulment.annul(project=project, actor=authority, reason="A slip.")
        ruling = Ruling.objects.get(annulled_project=project)
        text = text_of(ruling_document(ruling).pdf())
        for expected in (f"{project.protocol} annulled", "A slip.", effect, "40 m · 40.4 dBi"):
            assert expected in text
        assert ruling.get_absolute_url() in last_mail(signatory).text
        assert ruling.get_absolute_url() in client.get(project.get_absolute_url()).text
        assert "and it stands" in verified(client, ruling)


def test_a_revocation_names_the_operator_whose_cnpj_it_gives(client, operator, authority):
    link = licensed(operator=operator)
    Link.objects.update(holder="Razão Social Antiga")
    link.refresh_from_db()
    licences.revoke(link=link, actor=authority, reason="Never built.")
    page = verified(client, Ruling.objects.get())
    assert f"{operator.name} (Razão Social Antiga)" in page
    assert operator.cnpj_display in page
