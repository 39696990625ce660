from dataclasses import replace
from datetime import timedelta

import time_machine
from django.urls import reverse
from django.utils import timezone

from channels.models import Reservation, RuleSet
from channels.rules.declaration import Declaration
from projects import reservations
from projects.models import Project
from projects.views.reservations import request_url
from stations.choices import Service
from tests import project_builders as build
from tests.builders import antenna, carrier, equipped, hop, radio
from tests.cast import PASSWORD
from tests.projects.filing.first_page.test_answer import answer_of, follow
from tests.projects.filing.pages import Page, url


def test_one_button_leads_to_the_check_page_filled_in_from_the_last_project(
    ask, client, operator, signatory, modern
):
    last = build.draft(operator, replace(hop(carrier()), service=Service.PRIVATE))
    build.save(last, replace(last.design, declaration=build.DECLARATION))
    client.force_login(signatory)
    page = ask(capacity_mbps="1000", radio=modern.pk, rule_set="digital-530")
    shown = answer_of(page).design
    check = page.press("File this design")

    project = Project.objects.latest("pk")
    design = project.design.link(1).design
    assert check.address == url(project, "check")
    assert (project.rule_set.slug, design.systems) == ("digital-530", shown.systems)
    assert (design.a.name, design.service) == ("Campinas A", Service.PRIVATE)
    assert project.design.declaration == Declaration(name="Projetista Fictícia", crea="0000000000")


def test_an_operator_starts_with_its_last_radio_and_is_offered_a_faster_one(
    ask, client, operator, signatory, modern
):
    client.force_login(signatory)
    assert Page.at(client, "/").fields["radio"] == str(modern.pk)
    last = build.draft(operator).design.link(1).design.systems[0].equipment.radio_id
    assert Page.at(client, "/").fields["radio"] == str(last)
    stopped = ask(capacity_mbps="1000")
    assert "No design for 1000" in stopped.text
    assert answer_of(follow(stopped, str(modern))).solution


def test_a_visitor_signs_in_comes_back_and_chooses_a_real_radio(ask, client, signatory, modern):
    page = ask(capacity_mbps="1000", radio="")
    sign_in = follow(page, "Sign in and file this design")
    back = sign_in.press(login=signatory.email, password=PASSWORD)
    assert answer_of(back).design == answer_of(page).design
    assert "File this design" not in back.text
    real = follow(back, str(modern))
    assert not answer_of(real).design.uses_reference_equipment
    assert "File this design" in real.text


def test_with_no_radio_that_fits_a_design_leads_to_proposing_one(ask, client, signatory):
    antenna(), radio()
    client.force_login(signatory)
    page = ask(capacity_mbps="1000", radio="")
    assert "No radio in the catalogue carries this much" in page.text
    assert page.press("propose my radio").address.endswith("/propose/?for=s0_radio")


def test_a_rule_set_that_takes_no_filings_says_so_before_the_button(ask, client, signatory, modern):
    RuleSet.objects.filter(slug="digital-530").update(state=RuleSet.State.DRAFT)
    client.force_login(signatory)
    text = ask(capacity_mbps="1000", rule_set="digital-530").text
    assert text.index("takes no filings") < text.index("Turn into a draft")
    assert "File this design" not in text


def test_a_study_of_the_band_becomes_a_draft_with_no_assumption_in_it(ask, client, signatory):
    client.force_login(signatory)
    ask().press("Turn into a draft")
    design = Project.objects.get().design.link(1).design
    assert (design.a.position, design.systems[0].carriers) == ((-22.9, -47), (carrier(),))
    assert (design.a.height_m, design.a.gain_dbi) == (None, None)
    assert design.systems[0].equipment.a_power_dbm is None


# Going back asks for a form afresh.


def test_a_design_filed_again_is_the_same_draft(ask, client, signatory, modern):
    client.force_login(signatory)
    addresses = [ask(capacity_mbps=mbps).press("File this").address for mbps in (100, 100, 900)]
    assert addresses[0] == addresses[1] != addresses[2]
    assert Project.objects.count() == 2


def test_a_draft_started_again_is_the_same_one_for_an_hour(client, signatory):
    client.force_login(signatory)

    def start(title):
        return Page.at(client, reverse("projects:new")).press("Start the draft", title=title)

    first, again = start("Rota"), start("Rota")
    assert (again.address, Project.objects.count()) == (first.address, 1)
    assert "You have just started this draft" in again.text
    assert start("Outra rota").address != first.address
    with time_machine.travel(timezone.now() + timedelta(minutes=61)):
        assert start("Rota").address != first.address


def test_channels_are_requested_once_until_that_request_is_over(client, operator, signatory):
    client.force_login(signatory)
    address = request_url(equipped(hop(carrier())), RuleSet.objects.default(), operator)

    def request(purpose):
        return Page.at(client, address).press("Request the reservation", purpose=purpose)

    request("Expansão.")
    assert "had already been requested" in request("Expansão, outra vez.").text
    reservations.release(reservation=Reservation.objects.get(), actor=signatory)
    request("Agora sim.")
    assert Reservation.objects.count() == 2
