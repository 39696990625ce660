"""The lists whose query count no test of their own app holds."""

from django.core.files.base import ContentFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from accounts.mail import queue_mail
from accounts.tokens import issue_token
from channels import audit, register
from channels.imports import uploads
from channels.models import RegisterEvent, RuleSet
from channels.plans import rule_sets
from projects import correspondence
from stations.models import Station, TerrainTile
from tests import project_builders as build
from tests.builders import antenna, carrier, hop, licensed, radio
from tests.cast import make_user
from tests.earth_stations import earth_station, protected

LISTS = """
    / /plan/ /inbox/ /accounts/tokens/ /register/export.csv /register/{link}/ /work/links/{link}/
    /stations/{station}/ /stations/export.csv /study/ /projects/{project}/
    /work/projects/?format=csv /work/links/?format=csv /work/reservations/?format=csv
    /register/earth-stations/ /work/earth-stations/ /api/v1/earth-stations
    /admin/channels/earthstation/ /admin/channels/earthstation/export.csv
    /api/v1/rule-sets /api/v1/links/{link}/versions
    /admin/stations/antenna/ /admin/stations/antenna/export.csv /admin/stations/radio/
    /admin/stations/terraintile/ /admin/channels/ruleset/ /admin/channels/audit/
    /admin/channels/registerimport/ /admin/stations/link/{link}/change/
    /admin/stations/station/{station}/change/ /admin/projects/project/{project}/change/
"""


def test_lists_make_as_many_queries_for_more_rows(client, settings, operator, signatory, reviewer):
    def add_one_of_each(number):
        name, default = f"n{number}", RuleSet.objects.default()
        author = make_user(name, role="authority")
        licensed(operator=operator)
        protected(earth_station(distance_km=900), name, operator)
        entry = register.Entry(link, hop(carrier()))
        register.write(entries=[entry], kind=RegisterEvent.Kind.APPROVED, actor=author)
        build.draft(operator)
        build.reservation_requested(operator, hop(carrier(10735 + 40 * number)))
        correspondence.write(project=project, actor=author, text=name)
        correspondence.attach(project=project, actor=signatory, file=ContentFile(b"ART", name))
        issue_token(user=signatory, name=name)
        queue_mail("accounts/mail/reset_password.html", to=[author], link="/")
        antenna(model=name, proposed_by=operator)
        radio(model=name, proposed_by=operator)
        TerrainTile.objects.create(
            name=f"N6{number}E100",
            file=f"N6{number}E100.hgt",
            arc_seconds=3,
            void_cells=0,
            uploaded_by=author,
        )
        rule_sets.copy(rule_set=default, slug=name, name=name, actor=author)
        audit.start(rule_set=default, actor=author)
        uploads.upload(file=ContentFile(b"x", name), by=author)

    def queries(address):
        client.force_login(reviewer if address.startswith("/admin/") else signatory)
        with CaptureQueriesContext(connection) as made:
            response = client.get(address.format(**keys))
            assert response.status_code == 200, address
            response.getvalue()
        return len(made)

    settings.VISADA_DEMO = True
    project = build.ask_for_changes(build.submitted(operator), reviewer)
    link = licensed(operator=operator)
    keys = {"link": link.pk, "project": project.pk, "station": Station.objects.earliest("pk").pk}
    add_one_of_each(0)
    few = {address: queries(address) for address in LISTS.split()}
    add_one_of_each(1)
    assert {address: queries(address) for address in few} == few
