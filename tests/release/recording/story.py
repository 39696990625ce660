"""What happens in the recorded installation. It is written against the release's own modules."""

import hashlib
import zipfile
from dataclasses import replace
from datetime import timedelta
from io import BytesIO

from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from django.core.files.base import ContentFile
from django.test import Client
from django.utils import timezone
from projects.studies import ProjectStudy

from accounts import members, outbox, tokens, verification
from accounts.models import OutgoingMail
from channels import audit, rule_sets
from channels.imports import uploads
from channels.models import RuleSet
from channels.study.context import OtherLink
from config.celery import app as celery_app
from projects import (
    annulment,
    correspondence,
    decisions,
    licences,
    notices,
    requests,
    submission,
)
from projects.tasks import keep_deadlines
from radio import nsma
from stations import tiles
from stations.models import Link
from tests import cast
from tests import project_builders as build
from tests.builders import NORTH, antenna, carrier, equipped, hop, licensed, radio
from tests.projects.filing.pages import Page, url
from tests.radio.patterns import adf
from tests.radio.tiles import tile_bytes

LINK_HEADINGS = (
    "reference,holder,fistel,system,bandwidth_mhz,polarisation,a_name,a_lat,a_lon,a_tx_mhz,"
    "b_name,b_lat,b_lon,b_tx_mhz,a_antenna,licence_ends_on\n"
)
IMPORTED = """\
IMP-1,Rival Exemplo,00000000002,digital,40,H,Morro Um,-9,-40,10815,Morro Dois,-9.1,-40,11345,\
Fictícia AF-12,2031-05-31
IMP-2,Sem Conta Ltda,,analog,20,H,Morro Três,-9,-40.01,10815,Morro Quatro,-9.1,-40.01,11345,,
"""
AWAITING_CONFIRMATION = "IMP-3,Sem Conta Ltda,,,,,Vale Um,-5,-43,10735,Vale Dois,-5.1,-43,11265,,\n"
AWAITING_A_WORKER = "IMP-4,Sem Conta Ltda,,,,,Rio Um,-5,-60,10735,Rio Dois,-5.1,-60,11265,,\n"


def at(place, design=None):
    """The builders' hop, or another design, moved to one of 16 places that hear no other."""
    design = design or hop(carrier())
    column, row = divmod(place, 4)

    def moved(end):
        lat, lon = end.lat + 4 * row, end.lon - 0.5 - 3 * column
        return replace(end, lat=round(lat, 6), lon=round(lon, 6))

    return replace(design, a=moved(design.a), b=moved(design.b))


def in_days(days):
    return timezone.localdate() + timedelta(days=days)


class Story:
    password = cast.PASSWORD

    def __init__(self):
        self.projects = {}  # the operator's, by their part in the story
        self.ids = {}  # of other rows that the tests ask for
        self.files = {}  # the SHA-256 of each download, by its address
        self.pages = []

    def write(self):
        self.open_accounts()
        self.fill_catalogue_and_terrain()
        self.copy_rule_sets()
        self.import_and_audit()
        self.approve_over_an_objection()
        self.leave_projects_in_the_queue()
        self.close_projects()
        self.change_and_renew_licences()
        self.reserve()
        self.leave_drafts()
        self.leave_work_in_the_queues()

    def client_of(self, user):
        client = Client(HTTP_HOST="localhost", HTTP_ACCEPT_LANGUAGE="en")
        if user:
            client.force_login(user)
        return client

    def expect(self, reader, address, *texts):
        """Only what people typed is expected: the product's own wording may change."""
        self.pages.append({"reader": reader, "address": address, "shows": texts})

    def draft(self, name, title, *designs, **options):
        project = build.draft(self.operator, *designs, title=title, **options)
        self.projects[name] = project.pk
        self.expect("signatory", project.get_absolute_url(), title)
        return project

    def attach(self, project, name):
        content = name.encode() + bytes(range(256))
        file = ContentFile(content, name)
        attachment = correspondence.attach(project=project, actor=self.drafter, file=file)
        self.files[attachment.get_absolute_url()] = hashlib.sha256(content).hexdigest()
        self.expect("signatory", project.get_absolute_url(), name)

    def object_to(self, project, comment):
        notice = project.notices.get()
        notices.answer(notice=notice, actor=self.neighbour, answer="objection", comment=comment)
        self.expect("neighbour", notice.get_absolute_url(), comment)
        self.expect("reviewer", f"/admin/projects/project/{project.pk}/change/", comment)
        return notice

    def upload(self, name, rows):
        file = ContentFile((LINK_HEADINGS + rows).encode(), name)
        return uploads.upload(file=file, by=self.authority)

    def open_accounts(self):
        self.operator = cast.make_operator("Operadora Exemplo", "EXEMPLO00001")
        self.rival = cast.make_operator("Rival Exemplo", "RIVAL0000001")
        cast.make_operator("Novata Exemplo", "NOVATA000001", verified=False)
        self.signatory = cast.make_user("signatory", {self.operator: "signatory"})
        self.drafter = cast.make_user("drafter", {self.operator: "drafter"}, language="pt-br")
        self.neighbour = cast.make_user("neighbour", {self.rival: "signatory"})
        self.reviewer = cast.make_user("reviewer", role="reviewer")
        self.authority = cast.make_user("authority", role="authority")
        self.token = tokens.issue_token(user=self.signatory, name="Planilha de enlaces")
        self.totp_secret = generate_totp_secret()
        TOTP.activate(self.authority, self.totp_secret)

        self.rival.fistel_numbers.create(number="00000000002")
        verification.verify_operator(
            operator=self.rival,
            numbers=["00000000002"],
            claims_seen=verification.claims_of(self.rival),
            by=self.reviewer,
        )
        guest = "guest@example.com"
        members.invite(operator=self.operator, email=guest, role="drafter", by=self.signatory)
        self.operator.stations.create(name="Pico Próprio", lat=-22.5, lon=-47.5)
        self.expect("signatory", self.operator.get_absolute_url(), guest, "drafter@example.com")
        self.expect("signatory", "/accounts/tokens/", "Planilha de enlaces")
        self.expect("signatory", "/stations/", "Pico Próprio")
        self.expect("reviewer", "/admin/accounts/operator/", "Novata Exemplo")

    def fill_catalogue_and_terrain(self):
        dish = antenna(model="AF-12")
        dish.envelope = nsma.read(adf().encode()).pattern
        dish.certificate.save("certificado.pdf", ContentFile(b"a fictional certificate"))
        radio(model="R-Proposto", accepted=False, proposed_by=self.operator)
        self.ids["antenna"] = dish.pk
        self.expect("signatory", f"/catalogue/antennas/{dish.pk}/", "AF-12")

        packed = BytesIO()
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("S23W048.hgt", tile_bytes("S23W048", 612))
        tile = ContentFile(packed.getvalue(), "S23W048.hgt.zip")
        tiles.add_tiles(files=[tile], by=self.authority)
        self.expect("authority", "/admin/stations/terraintile/", "S23W048")
        self.expect("signatory", "/terrain/ground/?lat=-22.5&lon=-47.5", "612")

    def copy_rule_sets(self):
        original = {"rule_set": RuleSet.objects.default(), "actor": self.authority}
        self.own_plan = rule_sets.copy(slug="plano-proprio", name="Plano Próprio", **original)
        unused = rule_sets.copy(slug="inacabado", name="Plano Inacabado", **original)
        self.expect("signatory", "/plan/plano-proprio/", "Plano Próprio")
        self.expect("authority", f"/admin/channels/ruleset/{unused.pk}/change/", "Plano Inacabado")

    def import_and_audit(self):
        done = self.upload("enlaces.csv", IMPORTED)
        uploads.run_import(done.pk)
        uploads.confirm(job=done, by=self.authority)
        uploads.run_import(done.pk)
        previewed = self.upload("mais enlaces.csv", AWAITING_CONFIRMATION)
        uploads.run_import(previewed.pk)
        refused = self.upload("errado.csv", AWAITING_CONFIRMATION.replace("-5.1", "sul"))
        uploads.run_import(refused.pk)
        self.ids["previewed_import"] = previewed.pk
        for job in (done, previewed, refused):
            self.expect("authority", f"/admin/channels/registerimport/{job.pk}/change/", job.name)

        link = Link.objects.get(reference="IMP-1")
        self.expect("signatory", "/register/", "IMP-1", "IMP-2")
        self.expect("signatory", f"/register/{link.pk}/", "Morro Um", "Morro Dois")
        self.expect("neighbour", "/work/links/", "IMP-1")

        finished = audit.start(rule_set=RuleSet.objects.default(), actor=self.reviewer)
        audit.study_next_region(finished.pk)
        self.expect("reviewer", f"/admin/channels/audit/{finished.pk}/change/", "IMP-1", "IMP-2")

    def approve_over_an_objection(self):
        """On the uploaded tile, with a request for changes on the way."""
        licensed(at(0, build.back_to_back(km=0.2)), reference="VIZINHO-1", operator=self.rival)
        project = self.draft("approved", "Rota Aprovada", at(0))
        build.ask_for_changes(build.submit(project), self.reviewer, "Anexe a ART assinada.")
        self.attach(project, "ART nº 1.pdf")
        build.submit(project)
        objection = self.object_to(project, "Nosso receptor fica ao lado.")
        correspondence.write(project=project, actor=self.drafter, text="Há blindagem no local.")
        note = "Conferir em campo."
        correspondence.write(project=project, actor=self.reviewer, text=note, internal=True)
        waiver = "Blindagem medida em campo."
        build.approve(project, self.reviewer, waiver, objections_shown=[objection.pk])

        revision, review = project.revision, project.revision.review
        self.expect("signatory", project.get_absolute_url(), "Há blindagem no local.", waiver)
        self.expect("reviewer", f"/admin/projects/project/{project.pk}/change/", note, waiver)
        for filed in project.revisions.all():
            pdf = f"/revisions/{filed.pk}/project.pdf"
            self.expect("signatory", pdf, "Rota Aprovada", "VIZINHO-1", "Justificado.")
        self.expect("signatory", f"/decisions/{review.pk}/decision.pdf", project.protocol, waiver)
        self.expect("neighbour", f"/verify/{review.code}/", revision.dossier.protocol)

    def leave_projects_in_the_queue(self):
        licensed(at(1, build.back_to_back(km=1)), reference="VIZINHO-2", operator=self.rival)
        in_review = build.submit(self.draft("in_review", "Rota em Análise", at(1)))
        decisions.take(project=in_review, actor=self.reviewer)
        self.object_to(in_review, "Pretendemos ampliar este enlace.")

        returned = build.submit(self.draft("returned", "Rota Devolvida", at(2)))
        build.ask_for_changes(returned, self.reviewer, "Suba a antena de A.")
        build.edit(returned, a=replace(returned.design.link(1).design.a, height_m=47))
        self.attach(returned, "croqui da torre.png")
        self.expect("signatory", returned.get_absolute_url(), "Suba a antena de A.")
        self.expect("reviewer", "/admin/projects/project/?stage=all", "Rota Devolvida")

    def close_projects(self):
        rejected = build.submit(self.draft("rejected", "Rota Indeferida", at(3)))
        decisions.reject(revision=rejected.revision, actor=self.reviewer, reason="Use fibra.")
        review = rejected.revision.review
        self.expect("signatory", f"/decisions/{review.pk}/decision.pdf", "Use fibra.")

        withdrawn = build.submit(self.draft("withdrawn", "Rota Retirada", at(3)))
        submission.withdraw(project=withdrawn, actor=self.signatory, reason="Obra adiada.")
        self.expect("signatory", withdrawn.get_absolute_url(), "Obra adiada.")

        annulled = build.submit(self.draft("annulled", "Rota Anulada", at(3)))
        build.approve(annulled, self.reviewer)
        annulment.annul(project=annulled, actor=self.authority, reason="Aprovada por engano.")
        self.expect("signatory", annulled.get_absolute_url(), "Aprovada por engano.")

    def change_and_renew_licences(self):
        held = {"operator": self.operator, "licence_ends_on": in_days(100)}
        changed = licensed(equipped(at(4)), reference="ALTERADO", **held)
        taller = replace(equipped(at(4)).b, height_m=60)
        change = build.approve(build.submit(build.change(changed, b=taller)), self.reviewer)
        self.projects["change"], self.ids["changed_link"] = change.pk, changed.pk
        self.expect("signatory", f"/work/links/{changed.pk}/", "ALTERADO", change.protocol)

        ending = licensed(equipped(at(5)), reference="VENCENDO", **held)
        self.ids["renewal"] = licences.request_renewal(link=ending, actor=self.signatory).pk
        demand = requests.request_project(
            operator=self.operator,
            actor=self.reviewer,
            reason="Vistoria achou outra antena.",
            deadline=in_days(30),
            link=ending,
        )
        self.projects["requested"] = demand.project.pk
        self.expect("signatory", demand.project.get_absolute_url(), demand.reason)
        self.expect("reviewer", "/admin/projects/renewal/", "VENCENDO")
        keep_deadlines()

    def reserve(self):
        granted = build.reserved(self.operator, self.authority, at(6), until=in_days(200))
        asked = build.reservation_requested(self.operator, at(7))
        self.ids["granted_reservation"], self.ids["asked_reservation"] = granted.pk, asked.pk
        for each in (granted, asked):
            self.expect("signatory", each.get_absolute_url(), each.reference, each.purpose)
            self.expect("authority", f"/admin/channels/reservation/{each.pk}/change/", each.purpose)

    def leave_drafts(self):
        build.ready(self.draft("ready_draft", "Rota Pronta", at(8), rule_set=self.own_plan))

        licensed(at(9), reference="NO-CAMINHO")
        second_hop = hop(carrier(11055), a=NORTH, b=replace(NORTH, name="Serra", lat=-22.7))
        blocked = self.draft("blocked_draft", "Rota Bloqueada", at(9), at(9, second_hop))
        emitter = OtherLink("Emissor achado", at(9, build.back_to_back(km=5)))
        build.save(blocked, replace(blocked.design, field_emitters=(emitter,)))
        design = replace(blocked.design, declaration=build.DECLARATION)
        for link in ProjectStudy(blocked).assess_all():
            reasons = {}
            for warning in link.assessment.warnings:
                reasons[warning.key] = f"Motivo do lance {link.key} para {warning.code}."
            design = design.with_link(replace(design.link(link.key), reasons=reasons))
            self.expect("signatory", url(blocked, "check"), *reasons.values())
        build.save(blocked, design)
        self.expect("signatory", url(blocked, "emitters"), "Emissor achado")

        # One text is not a value yet. Another could not be saved, and waits in the session.
        unfinished = self.draft("unfinished_draft", "Rota pela Metade", at(10))
        client = self.client_of(self.drafter)
        Page.at(client, url(unfinished, "stations")).type(a_lat="perto do rio")
        self.expect("signatory", url(unfinished, "stations"), "perto do rio")
        address = url(unfinished, "declaration")
        Page.at(client, address).type(name="Nome Não Salvo", seen="an older page")
        key = client.cookies["sessionid"].value
        self.session = {"key": key, "address": address, "shows": "Nome Não Salvo"}

    def leave_work_in_the_queues(self):
        """All earlier mail is sent. Then one task of each name waits for a worker."""
        for mail in OutgoingMail.objects.all():
            outbox.deliver(mail.pk)
        celery_app.control.purge()

        late_guest = "late-guest@example.com"
        members.invite(operator=self.operator, email=late_guest, role="drafter", by=self.signatory)
        self.ids["queued_import"] = self.upload("na fila.csv", AWAITING_A_WORKER).pk
        unfinished = audit.start(rule_set=RuleSet.objects.default(), actor=self.reviewer)
        self.ids["queued_audit"] = unfinished.pk
        for periodic in celery_app.conf.beat_schedule.values():
            celery_app.send_task(periodic["task"])
