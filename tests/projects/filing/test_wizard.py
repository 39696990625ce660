from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from channels.design import End
from projects.filing.steps import Step
from projects.models import Project
from stations.models import Antenna, Radio
from tests import builders
from tests import project_builders as projects
from tests.builders import NORTH, SOUTH, carrier, equipped, hop, licensed
from tests.projects.filing.pages import Page, url
from tests.radio.tiles import write_tile

PDF = b"%PDF-1.7"


def chain(count):
    sites = [replace(SOUTH, name=f"T{n}", lat=-23 + n / 10) for n in range(count + 1)]
    return [hop(a=sites[n], b=sites[n + 1]) for n in range(count)]


def test_a_link_is_filed_without_javascript(client, signatory):
    dish, radio = builders.antenna().pk, builders.radio().pk
    client.force_login(signatory)
    page = Page.at(client, reverse("projects:new")).press(title="Rota")
    page = page.press(
        a_name="Sul", a_lat="22°54′00″ S", a_lon="47 O", b_name="Norte", b_lat="-22,8", b_lon="-47"
    )
    page = page.press(a_antenna=dish, b_antenna=dish, s0_radio=radio, a_height_m=40, b_height_m=40)
    page = page.press("Use the least power").press("Save and continue")
    page = page.press("Accept this proposal").press("Continue").press("Continue").press("Continue")
    page = page.press(name="Projetista Fictícia", crea="1", art="2", responsible="on")
    page = page.press("Submit the project")

    project = Project.objects.get()
    assert f"Its protocol number is {project.protocol}" in page.text
    filed = project.revision.dossier.links[0].design
    assert (filed.a.position, filed.a.gain_dbi, filed.a.loss_db) == ((-22.9, -47), 40.4, None)
    assert [c for _, c in filed.carriers()] == [carrier(10735)]


def test_each_page_opens_on_a_blank_draft(blank, visit):
    for step in Step:
        assert visit(blank, step).response.status_code == 200, step


def test_a_draft_resumes_at_its_first_gap(operator, visit, client):
    project = projects.draft(operator, hop())
    assert client.get(reverse("projects:edit", args=[project.pk])).url == url(project, "channels")


def test_a_submitted_project_is_not_edited(operator, visit, saved):
    project = projects.draft(operator)
    page = visit(project, "stations")
    projects.submit(project)
    assert page.press(a_name="Outra").address == project.get_absolute_url()
    assert saved(project).a.name == SOUTH.name


def test_the_terrain_altitude_is_shown_and_not_saved(blank, visit, saved, settings, tmp_path):
    write_tile(tmp_path, "S23W048", 812)
    settings.VISADA_TERRAIN_DIR = tmp_path
    page = visit(blank, "stations").type(a_lat="-22.5", a_lon="-47.5", b_lat="-22.4", b_lon="-47.5")
    assert "The terrain gives 812 m" in page.text
    assert "Distance11.07 km" in page.text  # a tenth of a degree of meridian
    assert saved(blank).a.ground_m is None


def test_findings_appear_while_typing(blank, visit):
    assert "outside Brazil" in visit(blank, "stations").type(a_lat="22.9", a_lon="-47").text


def test_another_holders_site_gives_only_its_name_and_position(blank, visit, rival, saved):
    licensed(hop(carrier(), a=replace(SOUTH, name="Pico do Jaú", ground_m=700)), operator=rival)
    assert "Pico do Jaú" not in visit(blank, "stations").text
    visit(blank, "stations").press("Search", b_find="jau").press("Pico do Jaú")
    assert saved(blank).b == End(name="Pico do Jaú", lat=SOUTH.lat, lon=SOUTH.lon)


def test_fields_of_another_kind_of_system_are_ignored(blank, visit, saved):
    typed = {"s0_voice_channels": "960", "s0_capacity_mbps": "muita", "s0_uses_auxiliary": "on"}
    visit(blank, "equipment").type(s0_traffic="television", s0_deviation_khz="8000", **typed)
    equipment = saved(blank).systems[0].equipment
    assert (equipment.system, equipment.television, equipment.uses_auxiliary) == ("analog", 1, 1)
    assert (equipment.voice_channels, equipment.capacity_mbps, blank.typed) == (None, None, {})


def test_digital_beside_analog_goes_on_the_other_arrangement(operator, visit, saved):
    project = projects.draft(operator, hop(carrier(10715, "H"), equipment=builders.ANALOG))
    visit(project, "equipment").press("Add a system").type(s1_bandwidth_mhz="20")
    visit(project, "channels", query="?system=1").press("Accept this proposal")
    analog, digital = saved(project).systems
    assert analog.carriers == (carrier(10715, "H"),)
    assert (digital.carriers[0].go_mhz - 10655) % 40 == 0

    visit(project, "equipment").press("Remove this system", number=1)
    assert len(saved(project).systems) == 1


def test_a_missing_model_is_proposed_once_and_used(blank, visit, saved, operator):
    page = visit(blank, "equipment").press("Propose a model", number=1, b_height_m="30")
    typed = {"manufacturer": "Fictícia", "model": "Nova", "gain_dbi": "43,5"}
    refused = page.press(**typed, homologation="123")
    assert set(refused.response.context["form"].errors) == {"homologation", "certificate"}

    for _ in range(2):
        certificate = SimpleUploadedFile("certificado.pdf", PDF)
        page.press(**typed, homologation="03079-12-00324", certificate=certificate)
    model = Antenna.objects.get()
    assert (model.accepted, model.proposed_by, model.certificate.read()) == (0, operator, PDF)
    assert saved(blank).b == End(antenna_id=model.pk, gain_dbi=43.5, height_m=30)


@pytest.mark.parametrize("content", [b"<html>", PDF.ljust(10_000_001)], ids=["html", "huge"])
def test_a_proposed_certificate_is_a_pdf_of_at_most_10_mb(blank, visit, content):
    page = visit(blank, "equipment").press("Propose a model")
    refused = page.press(certificate=SimpleUploadedFile("certificado.pdf", content))
    assert "must be a PDF of at most 10 MB" in refused.text


def test_a_proposed_radio_has_its_powers_in_order(blank, visit):
    page = visit(blank, "equipment").press("Propose a model", number=2)
    assert "above the greatest" in page.press(min_power_dbm="30", max_power_dbm="10").text
    assert not Radio.objects.exists()


def test_another_operators_proposal_cannot_be_picked(blank, visit, rival, saved):
    theirs = builders.antenna(accepted=False, proposed_by=rival)
    visit(blank, "equipment").type(a_antenna=theirs.pk)
    assert saved(blank).a.antenna_id is None


def test_the_least_heights_are_applied_with_one_click(operator, visit, saved, settings, tmp_path):
    write_tile(tmp_path, "S23W048", 600)
    settings.VISADA_TERRAIN_DIR = tmp_path
    a, b = (replace(end, lon=-47.5, height_m=1) for end in (SOUTH, NORTH))
    project = projects.draft(operator, hop(carrier(), a=a, b=b))
    page = visit(project, "budget")
    assert "The path is obstructed" in page.text
    assert "The path is obstructed" not in page.press("Use the least heights").text
    # At mid-path over flat ground: 1.8 m of bulge and an 8.8 m Fresnel radius.
    assert saved(project).a.height_m == 11


def test_a_new_hop_continues_from_the_last_end_and_shares_its_site(operator, visit, saved):
    project = projects.draft(operator)
    second = visit(project, "route").press("Add a hop")
    assert second.address == url(project, "stations", 2)
    assert saved(project, 2).systems[0].equipment == saved(project).systems[0].equipment

    second = second.type(a_lat="-22,").type(a_lat="").type(a_lat="-22,7", a_name="Morro")
    assert saved(project).b.position == saved(project, 2).a.position == (-22.7, -47)
    assert saved(project).b.name == "Morro"

    second.press("Use a different site").type(a_name="Outro")
    assert (saved(project).b.name, saved(project, 2).a.name) == ("Morro", "Outro")


def test_a_removed_hop_takes_its_unread_text_along(operator, visit):
    project = projects.draft(operator, *chain(2))
    visit(project, "stations", 2).type(b_lat="norte")
    visit(project, "route").press("Remove #2")
    project.refresh_from_db()
    assert ([link.key for link in project.design.links], project.typed) == ([1], {})


def test_a_route_gets_channels_with_each_site_in_one_half(operator, visit, saved):
    project = projects.draft(operator, *chain(3))
    assert "Every hop has its channels" in visit(project, "route").press("Propose channels").text
    first, second, third = (saved(project, key).systems[0].carriers[0] for key in (1, 2, 3))
    assert first.go_from == third.go_from == second.go_from.other


def test_the_route_page_makes_as_many_queries_for_fifty_hops_as_for_two(operator, visit):
    counts = []
    for length in (2, 2, 50):
        project = projects.draft(operator, *chain(length))
        with CaptureQueriesContext(connection) as queries:
            visit(project, "route")
        counts.append(len(queries))
    assert counts[1] == counts[2]


def test_models_are_copied_to_hops_that_have_none(operator, visit, saved):
    project = projects.draft(operator, *chain(2))
    projects.edit(project, 2, b=End(name="T2", height_m=25), systems=())
    visit(project, "equipment").press("Use these models on every hop")
    assert saved(project, 2).systems == equipped(chain(1)[0]).systems
    assert (saved(project, 2).b.gain_dbi, saved(project, 2).b.height_m) == (40.4, 25)


def test_an_emitter_found_in_the_field_blocks_its_channel(operator, visit):
    project = projects.draft(operator)
    half = visit(project, "emitters").type(name="Antena no morro", lat="-22.85", lon="-47")
    assert "azimuth_deg" in half.press("Save the emitter").response.context["form"].errors
    page = visit(project, "emitters").press(
        "Save the emitter", azimuth_deg="0", tx_mhz="10.735,00", rx_mhz="11265"
    )
    assert page.fields["name"] == ""
    assert "In conflict with: Antena no morro" in visit(project, "channels").text

    page.press("Edit").press("Save the emitter", tx_mhz="11135", rx_mhz="11665")
    assert "In conflict with" not in visit(project, "channels").text
    assert "Most projects need none" in visit(project, "emitters").press("Remove").text


def test_attachments_are_added_once_and_removed(blank, visit):
    for _ in range(2):
        page = visit(blank, "declaration").press(
            "Attach", files=SimpleUploadedFile("art.pdf", b"1")
        )
    assert [each.name for each in blank.attachments.all()] == ["art.pdf"]
    assert "file is empty" in page.press("Attach", files=SimpleUploadedFile("x", b"")).text
    page.press("Remove")
    assert not blank.attachments.exists()


def test_the_routes_least_power_names_the_hops_that_no_power_serves(operator, visit):
    project = projects.draft(operator, hop(), hop(b=replace(NORTH, lat=-22.4)))
    page = visit(project, "route").press("Use the least power")
    assert "misses the availability target on: #2." in page.text


def test_the_total_capacity_goes_wherever_the_link_does(operator, visit, client):
    two_carriers = hop(carrier(), carrier(10815))  # 34 Mbit/s on each, in both polarisations
    project = projects.draft(operator, two_carriers, hop())
    licensed(two_carriers, operator=operator)
    addresses = [url(project, step) for step in ("stations", "route", "check")]
    addresses += [project.get_absolute_url(), reverse("projects:links")]
    for address in addresses:
        assert "136 Mbit/s" in Page.at(client, address).text, address

    projects.reservation_requested(operator, two_carriers)
    table = b"".join(client.get(reverse("projects:reservations"), {"format": "csv"}))
    assert b"HV,136" in table
