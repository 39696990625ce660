from dataclasses import replace

import pytest
from django.test import Client
from django.urls import reverse

from projects.models import Project
from stations.choices import Service
from tests import project_builders as projects
from tests.builders import carrier, hop
from tests.cast import PASSWORD
from tests.projects.filing.pages import Page, url


@pytest.fixture
def colleague(drafter):
    client = Client()
    client.force_login(drafter)
    return client


def sign_in(page, user):
    return page.press(login=user.email, password=PASSWORD)


def test_sending_the_first_page_again_makes_no_second_draft(client, drafter):
    client.force_login(drafter)
    start = Page.at(client, reverse("projects:new"))
    first, second = start.press(title="Rota"), start.press(title="Rota")
    assert first.address == second.address == url(Project.objects.get(), "stations")


@pytest.mark.parametrize("text", ["23 graus", "nan", "1e999", "-95", "9" * 5000, "<b>x</b>"])
def test_text_that_is_no_value_is_shown_again_with_its_error(blank, visit, saved, text):
    visit(blank, "stations").type(a_name="Torre", a_lat=text, a_lon="-47")
    again = visit(blank, "stations")
    assert again.fields["a_lat"] == text
    assert list(again.response.context["form"].errors) == ["a_lat"]
    assert (saved(blank).a.name, saved(blank).a.lat, saved(blank).a.lon) == ("Torre", None, -47)


def test_a_nul_is_kept_as_a_visible_mark(blank, visit):
    visit(blank, "stations").type(a_name="To\0rre", a_find="\0")
    assert visit(blank, "stations").fields["a_name"] == "To\ufffdrre"


def test_unread_text_stops_submission_until_it_is_mended(operator, visit):
    project = projects.draft(operator)
    visit(project, "stations").type(a_ground_m="alto")
    refused = visit(projects.ready(Project.objects.get()), "check").press("Submit the project")
    assert "“Stations” holds text that is not a value yet" in refused.text
    assert Project.objects.get().state == "draft"

    visit(project, "stations").type(a_ground_m="")
    visit(project, "check").press("Submit the project")
    assert Project.objects.get().state == "submitted"


def test_continuing_with_gaps_saves_and_names_them(blank, visit, saved):
    page = visit(blank, "stations").press("Save and continue", a_name="Torre")
    assert set(page.response.context["form"].errors) == {"a_lat", "b_name", "b_lat"}
    assert 'href="#id_b_name"' in page.html
    assert saved(blank).a.name == "Torre"


def test_a_misspelt_longitude_alone_is_named_with_its_own_example(blank, visit):
    typed = {"a_name": "A", "a_lat": "-22,9", "a_lon": "-47", "b_name": "B", "b_lat": "-22,8"}
    page = visit(blank, "stations").press("Save and continue", **typed, b_lon="oeste")
    assert set(page.response.context["form"].errors) == {"b_lon"}
    assert "47°30′00″ W" in page.text


def test_a_lost_minus_sign_is_saved_but_stops_at_the_stations(blank, visit, saved):
    typed = {"a_name": "A", "a_lat": "-22,9", "a_lon": "-47", "b_name": "B", "b_lon": "-47"}
    page = visit(blank, "stations").press("Save and continue", **typed, b_lat="22,8")
    assert "a lost minus sign" in page.response.context["form"].non_field_errors()[0]
    assert saved(blank).b.lat == 22.8
    stops = visit(blank, "equipment").response.context["stops"]
    assert not next(stop for stop in stops if stop.step == "stations").done


def test_what_stops_a_submission_takes_one_line_a_page(blank, visit):
    stoppers = visit(blank, "check").response.context["view"].stoppers()
    pages = [address for _words, address in stoppers]
    assert len(pages) == len(set(pages))
    assert ("Hop #1 · Stations: 4 things to mend.", url(blank, "stations") + "?check") in stoppers


def test_text_survives_an_expired_sign_in(blank, visit, client, signatory, saved):
    page = visit(blank, "stations")
    client.session.flush()
    restored = sign_in(page.press(a_name="Torre Guardada"), signatory)
    assert restored.fields["a_name"] == "Torre Guardada"
    assert saved(blank).a.name == ""

    restored.press("Save my version")
    assert saved(blank).a.name == "Torre Guardada"
    assert "still here" not in visit(blank, "stations").text


def test_kept_text_is_not_shown_to_another_operator(blank, visit, client, rival_signatory):
    page = visit(blank, "stations")
    client.session.flush()
    assert sign_in(page.press(a_name="Torre"), rival_signatory).response.status_code == 404


def test_an_old_token_saves_nothing_and_loses_nothing(blank, signatory, saved):
    client = Client(enforce_csrf_checks=True)
    client.force_login(signatory)
    page = Page.at(client, url(blank, "stations"))
    client.cookies["csrftoken"] = "x" * 32

    assert page.press(a_name="Torre").response.status_code == 403
    assert saved(blank).a.name == ""
    Page.at(client, page.address).press("Save my version")
    assert saved(blank).a.name == "Torre"


def test_a_stranger_without_a_token_gets_no_session(blank):
    response = Client(enforce_csrf_checks=True).post(url(blank, "stations"), {"a_name": "Torre"})
    assert response.status_code == 403
    assert "sessionid" not in response.cookies


@pytest.mark.parametrize(
    ("choice", "stays"), [("Save my version", "Minha"), ("Use the saved version", "Dela")]
)
def test_two_people_on_one_page_are_told(blank, visit, colleague, drafter, saved, choice, stays):
    mine = visit(blank, "stations")
    Page.at(colleague, mine.address).type(a_name="Dela")

    told = mine.press("Save and continue", a_name="Minha")
    assert f"{drafter} has changed this page meanwhile" in told.text
    assert "Name of A Dela Minha" in told.text
    assert told.fields["a_name"] == "Minha"
    told.type(b_name="Typing on does not overwrite either")
    assert saved(blank).a.name == "Dela"

    assert told.press(choice).fields["a_name"] == saved(blank).a.name == stays


def test_two_people_on_different_pages_both_save(blank, visit, colleague, saved):
    mine = visit(blank, "stations")
    Page.at(colleague, url(blank, "equipment")).type(a_height_m="35")
    mine.type(a_name="Torre")
    assert (saved(blank).a.name, saved(blank).a.height_m) == ("Torre", 35)


def test_a_second_click_on_continue_is_no_conflict(operator, visit):
    project = projects.draft(operator)
    page = visit(project, "stations")
    addresses = {page.press("Save and continue", a_name="Outra").address for _ in range(2)}
    assert addresses == {url(project, "equipment")}


def test_saving_again_and_again_is_no_conflict_with_oneself(operator, visit):
    project = projects.draft(operator, replace(hop(carrier()), service=Service.OTHER))
    page = visit(project, "check")
    reasons = [name for name in page.fields if name.startswith("reason_")]
    assert len(reasons) > 1
    for text in ("Um", "Um motivo"):
        answer = page.type(**dict.fromkeys(reversed(reasons), text))
        page.fields["seen"] = answer.fields["seen"]  # all that the script takes of it
    project.refresh_from_db()
    assert set(project.design.link(1).reasons.values()) == {"Um motivo"}


def test_an_expired_sign_in_on_a_page_without_text_asks_nothing(blank, visit, client, signatory):
    page = visit(blank, "route")
    client.session.flush()
    assert "still here" not in sign_in(page.press("Add a hop"), signatory).text


def test_a_double_click_submits_once(operator, visit):
    project = projects.ready(projects.draft(operator))
    check = visit(project, "check")
    first, second = check.press("Submit the project"), check.press("Submit the project")
    assert project.revisions.count() == 1
    assert Project.objects.get().protocol in first.text
    assert second.address == first.address


def test_a_signatory_submits_only_what_they_checked(operator, visit, colleague):
    project = projects.ready(projects.draft(operator))
    check = visit(project, "check")
    Page.at(colleague, url(project, "stations")).type(a_name="Outra")
    assert "changed the project after you opened" in check.press("Submit the project").text
    assert not project.revisions.exists()


def test_the_error_summary_shrinks_as_its_fields_are_mended(blank, visit):
    page = visit(blank, "stations").press("Save and continue", a_lat="-22,9", a_lon="-47")
    page = page.type(a_name="Sul", b_name="Norte")
    assert list(page.response.context["form"].errors) == ["b_lat"]
    assert "There is a problem" in page.text
    assert "There is a problem" not in page.type(b_lat="-22,8", b_lon="-47").text
