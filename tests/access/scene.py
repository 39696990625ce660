"""A real object of every kind, for the addresses of `tests.access.table`."""

from dataclasses import asdict, replace
from datetime import timedelta
from uuid import uuid4

from allauth.account.forms import default_token_generator
from allauth.account.models import EmailAddress, EmailConfirmationHMAC
from allauth.account.utils import user_pk_to_url_str
from django.contrib.contenttypes.models import ContentType
from django.core.files.base import ContentFile
from django.test import Client
from django.utils import timezone

from accounts import members
from accounts.mail import queue_mail
from accounts.models import OutgoingMail
from channels import audit
from channels.imports import uploads
from channels.models import RuleSet
from channels.plans import rule_sets
from projects import correspondence, licences, reservations
from projects.filing.offers import Offers
from projects.models import Project
from projects.views.reservations import request_url
from projects.workflow import requests
from radio.elevation.sheets import Footprint
from stations.models import TerrainSheet, TerrainTile
from tests import project_builders as build
from tests.access.table import SUBJECTS
from tests.builders import NORTH, SOUTH, antenna, carrier, equipped, hop, licensed, radio
from tests.cast import make_user
from tests.projects.filing.pages import url

LINK_TABLE = b"reference,holder,a_lat,a_lon,a_tx_mhz,b_lat,b_lon,b_tx_mhz\n"
LINK_TABLE += b"N1,Nova,-10,-50,10735,-10.1,-50,11265\n"


def set_scene(operator, rival, people):
    """Each object by its name, as it goes into an address."""
    scene = {"operator": operator, "rival": rival, "uuid": uuid4(), "next_year": in_days(365)}
    scene["sites"] = "a_lat=-22.9&a_lon=-47&b_lat=-22.8&b_lon=-47&a_height_m=40&b_height_m=40"
    scene |= accounts(operator, people) | tools(operator, people["authority"])
    scene |= licences_and_reservations(operator, people)
    scene |= filed_projects(operator, rival, people) | drafts(operator, rival, people, scene)
    for subject in SUBJECTS:
        if hasattr(subject, "scene"):
            scene |= subject.scene(operator, rival, people)
    return {name: getattr(value, "pk", value) for name, value in scene.items()}


def in_days(days):
    return timezone.localdate() + timedelta(days=days)


def apart(number, name="Torre"):
    """A hop beyond the reach of every other."""
    lat = SOUTH.lat + 4 * number
    return hop(carrier(), a=replace(SOUTH, name=name, lat=lat), b=replace(NORTH, lat=lat + 0.1))


def file(name):
    return ContentFile(name.encode(), name)


def attach(project, name):
    actor = build.signatory_of(project.operator)
    return correspondence.attach(project=project, actor=actor, file=file(name))


def accounts(operator, people):
    signatory, user = people["signatory"], make_user("someone")
    address = EmailAddress.objects.create(user=user, email="unconfirmed@example.com")
    invitation = members.invite(
        operator=operator, email=people["outsider"].email, role="drafter", by=signatory
    )
    queue_mail(
        "accounts/mail/reset_password.html", to=[user], link="/secret-reset-link", confidential=True
    )
    return {
        "user": user,
        "confirmation_key": EmailConfirmationHMAC(address).key,
        "reset_key": f"{user_pk_to_url_str(user)}-{default_token_generator.make_token(user)}",
        "reset_mail": OutgoingMail.objects.get(confidential=True),
        "outsider_invitation": invitation,
        "drafter_membership": people["drafter"].memberships.get(),
        "signatory_token": signatory.api_tokens.get(),
        "fistel": operator.fistel_numbers.create(number="00000000001"),
        "station": operator.stations.create(name="secret-own-station", lat=-22, lon=-47),
    }


def tools(operator, authority):
    default = RuleSet.objects.default()
    upload = uploads.upload(file=ContentFile(LINK_TABLE, "links.csv"), by=authority)
    uploads.run_import(upload.pk)
    proposal = {"accepted": False, "proposed_by": operator}
    proposed_antenna = antenna(model="secret-proposed-antenna", **proposal)
    proposed_radio = radio(model="secret-proposed-radio", **proposal)
    for model in (proposed_antenna, proposed_radio):
        model.certificate.save("certificate.pdf", file("secret-certificate"))
    return {
        "rule_set": rule_sets.copy(rule_set=default, slug="copia", name="Cópia", actor=authority),
        "upload": upload,
        "antenna": antenna(),
        "proposed_antenna": proposed_antenna,
        "proposed_radio": proposed_radio,
        "tile": TerrainTile.objects.create(
            name="N60E100", file="N60E100.hgt", arc_seconds=3, void_cells=0, uploaded_by=authority
        ),
        "sheet": TerrainSheet.objects.create(
            name="sheet.tif",
            file="sheet.tif",
            footprint=asdict(Footprint(60, 101, 61, 102, 1, on_3_second_grid=False)),
            uploaded_by=authority,
        ),
    }


def licences_and_reservations(operator, people):
    reviewer, authority = people["reviewer"], people["authority"]
    link, changing = (
        licensed(equipped(apart(n)), operator=operator, licence_ends_on=in_days(100))
        for n in (1, 2)
    )
    renewal = licences.request_renewal(link=changing, actor=people["signatory"])
    demand = requests.request_project(
        operator=operator, actor=reviewer, reason="Vistoria.", deadline=in_days(30), link=changing
    )
    change = demand.project
    build.edit(change, a=replace(change.design.link(1).design.a, name="secret-change-site"))
    forwarded = build.reservation_requested(operator, apart(3))
    reservations.forward(reservation=forwarded, actor=reviewer, remark="secret-remark")
    audited = audit.start(rule_set=RuleSet.objects.default(), actor=reviewer)
    audit.study_next_region(audited.pk)
    return {
        "link": link,
        "event": link.events.get(),
        "licensed_station": link.versions.get().ends.first().station,
        "changing_link": changing,
        "change": change,
        "renewal": renewal,
        "demand": demand,
        "forwarded": forwarded,
        "granted": build.reserved(operator, authority, apart(4), until=in_days(100)),
        "reserve_url": request_url(apart(5), RuleSet.objects.default()),
        "audit": audited,
    }


def filed_projects(operator, rival, people):
    reviewer = people["reviewer"]
    licensed(build.back_to_back(1), operator=rival)
    filed = build.submitted(operator, title="secret-filed-title")
    correspondence.write(project=filed, actor=people["drafter"], text="secret-message")
    correspondence.write(project=filed, actor=reviewer, text="secret-note", internal=True)
    returned = build.changes_requested(operator, reviewer, apart(6))
    build.edit(returned, a=apart(6, "secret-working-copy").a)
    approved = build.approved(operator, reviewer, apart(7))
    return {
        "filed": filed,
        "filed_file": attach(filed, "secret-filed-file"),
        "revision": filed.revision,
        "rival_notice": filed.notices.get(),
        "returned": returned,
        "returned_revision": returned.revision,
        "unfiled_file": attach(returned, "secret-unfiled-file"),
        "approved": approved,
        "decision": approved.revision.review,
        "code": approved.revision.review.code,
    }


def drafts(operator, rival, people, scene):
    design = apart(8, "secret-draft-site")
    draft = build.draft(operator, design, title="secret-draft-title")
    draft_file = attach(build.ready(draft), "secret-draft-file")
    rival_draft = build.draft(rival, rule_set=scene["rule_set"])
    client = Client()
    client.force_login(people["consultant"])
    check = client.get(url(draft, "check")).context
    return {
        "draft": draft,
        "draft_file": draft_file,
        "seen": check["seen"],
        "checked": check["view"].checked,
        "rival_draft": rival_draft,
        "rival_equipment_seen": client.get(url(rival_draft, "equipment")).context["seen"],
        "offer": Offers("/study/").make(hop()),
        "project_type": ContentType.objects.get_for_model(Project),
    }
