"""A result says how many of its blocks rest on something unknown."""

from dataclasses import replace
from io import StringIO

import pytest
from django.core.management import call_command
from django.urls import reverse

from channels.models import Audit
from channels.study import find_channels, judge
from tests.builders import DIGITAL, NORTH, SOUTH, carrier, hop, licensed
from tests.channels.study.scenes import moved
from tests.radio.tiles import write_tile

SOUTH_3, NORTH_3 = replace(SOUTH, antenna_class=3), replace(NORTH, antenna_class=3)


@pytest.fixture
def flat_terrain(settings, tmp_path):
    for name in ("S23W047", "S23W048"):
        write_tile(tmp_path, name, lambda lat, lon: 600 + 0 * lat * lon)
    settings.VISADA_TERRAIN_DIR = tmp_path


def neighbour(equipment=DIGITAL, **values):
    """A hop 1.5 km east of the default one, on its channel: 7.7° off both axes."""
    a, b = moved(SOUTH_3, 90, 1.5, **values), moved(NORTH_3, 90, 1.5, **values)
    return hop(carrier(), a=a, b=b, equipment=equipment)


def ours(*carriers):
    return hop(*carriers, a=SOUTH_3, b=NORTH_3)


def test_with_everything_known_a_block_is_sure(context, flat_terrain):
    licensed(neighbour())

    study = find_channels(ours(), context)

    blocked = [each for each in study.candidates if not each.free]
    assert blocked
    assert {each.rests_on for each in blocked} == {()}
    blocks = study.coverage.blocks
    assert (blocks.count, blocks.sure, blocks.resting_on) == (len(blocked), len(blocked), {})


def test_without_terrain_the_blocks_name_the_tiles(context):
    licensed(neighbour())

    blocks = judge(ours(carrier()), context).coverage.blocks

    assert (blocks.count, blocks.sure, blocks.resting_on) == (4, 0, {"terrain": 4})
    assert "S23W047" in blocks.missing_tiles


def test_an_assumed_power_is_named_with_its_link(context, flat_terrain):
    licensed(neighbour(replace(DIGITAL, a_power_dbm=None, b_power_dbm=None)), reference="L7")

    blocks = judge(ours(carrier()), context).coverage.blocks

    # Only what we suffer depends on their power.
    assert (blocks.count, blocks.sure, blocks.resting_on) == (4, 2, {"assumed": 2})
    assert blocks.in_words() == [
        (
            "2 of 4 rest on assumed values.",
            "The real figures would settle it: power. The register lacks them for L7.",
        )
    ]


def test_an_unknown_side_lobe_is_a_doubt(context, flat_terrain):
    licensed(neighbour(antenna_class=None), reference="L7")

    blocks = judge(ours(carrier()), context).coverage.blocks

    assert (blocks.resting_on, blocks.links_without_pattern) == ({"pattern": 4}, "L7")


def test_a_free_result_has_no_blocks(context):
    assert judge(ours(carrier()), context).coverage.blocks is None


def test_an_audit_says_it_in_the_command_and_on_its_page(db, client, reviewer):
    licensed(neighbour())
    licensed(ours(carrier()))
    output = StringIO()

    call_command("audit_register", stdout=output, stderr=StringIO())

    client.force_login(reviewer)
    page = client.get(reverse("admin:channels_audit_change", args=[Audit.objects.get().pk]))
    for text in (output.getvalue(), page.text):
        assert "4 of 4 rest on missing terrain." in text
        assert "S23W047" in text
