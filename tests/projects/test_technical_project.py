"""What the technical project says of a modern link, and of what it may disturb."""

from dataclasses import replace

import pytest

from channels.models import RuleSet
from projects.documents import interference
from projects.documents.project import technical_project
from stations.modes import Mode
from tests import project_builders as build
from tests.builders import DIGITAL, NORTH, SOUTH, carrier, equipped, hop, licensed, radio
from tests.channels.engineering.test_ducting import AT_SEA, eastwards, power_dbm_for
from tests.channels.rules.asking import assessed
from tests.channels.study.scenes import moved
from tests.earth_stations import earth_station, protected
from tests.projects.test_documents import text_of

pytestmark = pytest.mark.django_db


def gigabit_project(operator):
    """Two polarisations of 500 Mbit/s, on channel 80-1."""
    model = radio(model="R-80", bandwidth_mhz=80)
    model.modes = [
        Mode(
            bandwidth_mhz=80,
            modulation=name,
            capacity_mbps=mbps,
            threshold_dbm=dbm,
            max_power_dbm=30,
        )
        for name, mbps, dbm in (("QPSK", 90, -76), ("512QAM", 500, -62), ("2048QAM", 610, -47))
    ]
    model.save()
    RuleSet.objects.update(state="open")
    ends = {"a": replace(SOUTH, ground_m=600), "b": replace(NORTH, ground_m=800)}
    project = build.draft(operator, hop(**ends), rule_set=RuleSet.objects.get(slug="digital-530"))
    equipment = replace(DIGITAL, radio_id=model.pk, bandwidth_mhz=80, capacity_mbps=500)
    build.edit(project, systems=hop(carrier(10_755), equipment=equipment).systems)
    return project


def words_of(design):
    return str(list(interference.study(assessed(equipped(design)).verdict)))


def test_it_has_the_capacity_the_modes_the_channel_and_the_sheets(operator, signatory):
    project = build.submit(gigabit_project(operator), warnings=["under-target"])
    text = text_of(technical_project(project.revision).pdf())
    for expected in (
        "Total capacity 1000 Mbit/s",
        "Total outage",
        "Digital 530 This is not a regulation.",
        "Availability in rain and multipath together",
        "2048QAM · Under target 1220.0",
        "512QAM · declared",
        "QPSK 180.0",
        "80-1 80 80 A · 10755 B · 11285 HV",
        "Sheet for Mosaico · End B · Torre Norte",
        "22°48'00.00\"S",
        "11285 10755 X 80M0D7W 0.1 000010100001",
    ):
        assert expected in text


def test_it_counts_the_blocks_that_rest_on_missing_terrain():
    licensed(hop(carrier(), a=moved(NORTH, 0, 20), b=moved(SOUTH, 0, 45)))
    assert "rest on missing terrain. These tiles would settle it: S23W04" in words_of(
        hop(carrier())
    )


def test_it_gives_an_earth_station_both_limits_and_no_total():
    protected(earth_station(distance_km=15))
    words = words_of(hop(carrier()))
    for expected in (
        "Blocked: a satellite earth station",
        "(−10.0)",
        "(2.8)",
        "at 10.0° of elevation",
    ):
        assert expected in words
    assert "Total after" not in words


def test_it_lists_what_a_duct_would_take_down():
    licensed(eastwards(AT_SEA, 120, -20))
    words = words_of(eastwards(AT_SEA, 0, power_dbm_for(26)))
    assert "In a duct" in words
    assert "* 25.0" in words
