from dataclasses import replace

import pytest
from django.db import IntegrityError, transaction

from channels.models import RegisterEvent
from channels.register import bulk
from stations.models import Link, Station
from tests.builders import NORTH, SOUTH, carrier, hop, licensed

pytestmark = pytest.mark.django_db


def test_a_whole_degree_finds_its_station_beside_a_fraction():
    licensed(hop(carrier(), a=replace(SOUTH, lat=-23.0), b=NORTH))
    licensed(hop(carrier(10775), a=replace(SOUTH, lat=-23), b=NORTH))
    assert sorted(Station.objects.values_list("lat", flat=True)) == [-23, -22.8]


def test_foreign_keys_are_checked_before_the_next_query():
    link = licensed()
    event = RegisterEvent.objects.values("kind", "at").get()
    with pytest.raises(IntegrityError, match="link_id"), transaction.atomic():  # noqa: PT012
        bulk.append(RegisterEvent, [event | {"link_id": link.pk + 1}])
        with bulk.checking_foreign_keys():
            Link.objects.count()
            pytest.fail("The query did not wait for the check.")
    assert RegisterEvent.objects.count() == 1


def test_foreign_keys_are_checked_by_the_end_of_the_block():
    link = licensed()
    event = RegisterEvent.objects.values("kind", "at").get()
    with pytest.raises(IntegrityError, match="link_id"), transaction.atomic():  # noqa: PT012
        bulk.append(RegisterEvent, [event | {"link_id": link.pk + 1}])
        with bulk.checking_foreign_keys():
            pass
