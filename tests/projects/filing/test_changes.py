from dataclasses import replace

import pytest
from django.urls import reverse

from channels.design import End, Equipment, LinkDesign, RadioSystem
from projects.models import Project
from tests import project_builders as projects
from tests.builders import NORTH, carrier, equipped, hop, licensed
from tests.projects.filing.pages import Page


@pytest.fixture
def change(client, visit):
    def start(link, *aspects):
        page = Page.at(client, reverse("projects:change", args=[link.pk]))
        return page.press("Start the change", **dict.fromkeys(aspects, "on"))

    return start


def steps(page):
    return [stop.step for stop in page.response.context["stops"]]


def test_nothing_starts_until_something_is_to_change(operator, change):
    assert "Tick at least one" in change(licensed(operator=operator)).text
    assert not Project.objects.exists()


def test_only_the_holder_starts_a_change(rival, visit, client):
    link = licensed(operator=rival)
    assert client.get(reverse("projects:change", args=[link.pk])).status_code == 404


def test_a_change_shows_only_its_pages_and_derives_its_triggers(operator, change):
    page = change(licensed(equipped(hop(carrier())), operator=operator), "antennas")
    assert steps(page) == ["start", "equipment", "budget", "declaration", "check"]
    assert page.fields["a_height_m"] == "40"

    page = page.type(a_height_m="55", s0_b_power_dbm="18")
    assert "Equipment change (2.3.1 b) Antenna change (2.3.1 d)" in page.text
    assert "40 m 55 m" in page.text


@pytest.mark.parametrize(
    "design",
    [
        hop(carrier()),
        hop(carrier(), equipment=Equipment()),
        LinkDesign(
            a=End(lat=-22.123456789012, lon=-47.1, azimuth_deg=12.345),
            systems=(RadioSystem(equipment=Equipment(bandwidth_mhz=1.125), carriers=(carrier(),)),),
        ),
    ],
)
def test_saving_untouched_pages_changes_nothing(operator, change, visit, saved, design):
    change(licensed(design, operator=operator), "position")
    project = Project.objects.get()
    before = saved(project)
    for step in ("start", "stations", "equipment"):
        visit(project, step).type()
    assert saved(project) == before


def test_relocating_carries_the_other_links_unless_asked_not_to(operator, change, saved):
    link = licensed(operator=operator)
    beyond = replace(NORTH, name="Além", lon=-47.1)
    other = licensed(hop(carrier(10815, go_from="b"), a=NORTH, b=beyond), operator=operator)

    page = change(link, "position").type(b_lat="-22.79")
    project = Project.objects.get()
    assert f"moves with it: {other.reference}" in page.text
    assert saved(project, 2).a.lat == -22.79

    page.type(b_alone="on")
    assert (saved(project).b.lat, len(project.design.links)) == (-22.79, 1)


def test_more_carriers_are_added_beside_the_licensed_one(operator, change, saved):
    page = change(licensed(equipped(hop(carrier())), operator=operator), "channels")
    assert "Frequency assignment" in page.press("Accept this proposal").text
    first, added = saved(Project.objects.get()).systems[0].carriers
    assert first == carrier()
    assert added.go_mhz != first.go_mhz


def test_a_dropped_licensed_carrier_can_be_brought_back(operator, change, saved):
    off_plan = carrier(10741)
    page = change(licensed(hop(off_plan), operator=operator), "channels").press("Drop")
    assert saved(Project.objects.get()).systems[0].carriers == ()
    page.press("Go back to the licensed values")
    assert saved(Project.objects.get()).systems[0].carriers == (off_plan,)


def test_a_moved_station_takes_the_ground_of_its_new_place(operator, change, saved):
    on_a_hill = replace(NORTH, ground_m=888)
    link = licensed(hop(carrier(), b=on_a_hill), operator=operator)
    onward = hop(carrier(10815, go_from="b"), a=on_a_hill, b=replace(NORTH, name="Além", lon=-47.1))
    licensed(onward, operator=operator)
    page = change(link, "position").type(b_lat="-22.8001")  # by 11 m
    project = Project.objects.get()
    assert saved(project).b.ground_m == 888

    page = page.type(b_lat="").type(b_lat="-22.79")
    assert page.fields["b_ground_m"] == ""
    assert saved(project).b.ground_m is saved(project, 2).a.ground_m is None

    page = page.type(b_lat="-22.8")
    assert saved(project).b.ground_m == 888
    page.type(b_lat="-22.79", b_ground_m="859")
    assert saved(project).b.ground_m == saved(project, 2).a.ground_m == 859


def test_no_way_of_saving_a_move_keeps_the_former_ground(operator, signatory):
    link = licensed(hop(carrier(), b=replace(NORTH, ground_m=888)), operator=operator)
    project = projects.change(link)
    projects.edit(project, b=replace(project.design.link(1).design.b, lat=-22.79))
    assert project.design.link(1).design.b.ground_m is None


def test_a_change_starts_with_the_last_designer_but_not_with_the_last_art(operator, change):
    last = projects.draft(operator)
    projects.save(last, replace(last.design, declaration=projects.DECLARATION))
    change(licensed(operator=operator), "antennas")
    declaration = Project.objects.latest("pk").design.declaration
    assert declaration == replace(projects.DECLARATION, art="", responsible=False)
