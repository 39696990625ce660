from dataclasses import replace

import pytest

from accounts.errors import Refused
from channels.register import design_of
from projects.workflow import annulment, drafts
from stations.models import Station
from tests import project_builders as build
from tests.builders import NORTH, SOUTH, carrier, hop, licensed

EAST = replace(NORTH, name="Torre Leste", lat=-22.9, lon=-46.9)
WEST = replace(NORTH, name="Torre Oeste", lat=-22.9, lon=-47.1)


@pytest.fixture
def north(operator):
    return licensed(hop(carrier()), operator=operator)


@pytest.fixture
def east(operator, north):
    return licensed(hop(carrier(10895), b=EAST), operator=operator)


def now(link):
    return design_of(link.versions.current().get())


def move(project, lat, key=1, **changes):
    return build.edit(
        project, key, a=replace(project.design.link(key).design.a, lat=lat, **changes)
    )


def latitudes(project):
    return [link.design.a.lat for link in project.design.links]


def test_a_station_carries_every_link_on_it(north, east, reviewer):
    project = move(build.change(north), -22.91)
    assert [link.link_id for link in project.design.links] == [north.pk, east.pk]
    build.submit(project)
    assert now(east).a.lat == SOUTH.lat

    build.approve(project, reviewer)
    assert now(north).a.lat == now(east).a.lat == Station.objects.get(name=SOUTH.name).lat == -22.91
    assert project.triggers == ["relocation"]


def test_any_of_its_links_can_say_where_the_station_goes(north, east):
    project = move(move(build.change(north), -22.91), -22.92, key=2)
    assert latitudes(project) == [-22.92, -22.92]


def test_moving_it_back_lets_the_carried_links_go(north, east):
    project = move(move(build.change(north), -22.91), SOUTH.lat)
    assert latitudes(project) == [SOUTH.lat]
    assert project.holds.get().link == north


def test_one_link_can_leave_for_a_station_of_its_own(north, east, reviewer):
    project = move(move(build.change(north), -22.91), -22.91, station_id=None)
    build.approve(build.submit(project), reviewer)
    assert (now(north).a.lat, now(east).a.lat) == (-22.91, SOUTH.lat)


def test_a_link_in_another_project_holds_the_move_up(north, east, signatory):
    other = build.change(east)
    project = move(build.change(north), -22.91)
    with pytest.raises(Refused, match=f"{east} stands on a station that moves"):
        build.submit(project)
    drafts.delete(project=other, actor=signatory)
    assert latitudes(build.submit(project)) == [-22.91, -22.91]


def test_a_link_licensed_on_the_station_meanwhile_stops_the_approval(operator, north, reviewer):
    project = build.submit(move(build.change(north), -22.91))
    licensed(hop(carrier(10895), b=EAST), operator=operator)
    with pytest.raises(Refused, match="must move with it"):
        build.approve(project, reviewer)


def test_a_new_link_does_not_pull_back_a_station_that_has_moved(operator, north, reviewer):
    station = now(north).a.station_id
    new = build.submitted(
        operator, hop(carrier(11055), a=replace(SOUTH, station_id=station), b=WEST)
    )
    build.approve(build.submit(move(build.change(north), -22.91)), reviewer)
    build.approve(new, reviewer)
    assert Station.objects.get(pk=station).lat == -22.91
    assert now(build.link_of(new)).a.station_id != station


def test_a_draft_cannot_name_anothers_station(rival, north):
    project = build.draft(rival, hop(carrier(), a=now(north).a))
    assert project.design.links[0].design.a.station_id is None


def test_annulling_a_move_leaves_a_newer_link_where_it_stands(operator, north, reviewer, authority):
    project = build.approve(build.submit(move(build.change(north), -22.91)), reviewer)
    newer = licensed(hop(carrier(11055), a=now(north).a, b=WEST), operator=operator)
    annulment.annul(project=project, actor=authority, reason="Engano.")
    assert now(north).a.lat == SOUTH.lat
    assert Station.objects.get(pk=now(newer).a.station_id).lat == -22.91
