"""The channel grid agrees with the study that a cell opens, on any plan."""

import re
from dataclasses import replace

import pytest

from channels.models import RuleSet
from channels.study import Context, find_channels, judge
from projects.models import Project
from tests import project_builders as projects
from tests.builders import DIGITAL, NORTH, SOUTH, carrier, hop, licensed
from tests.channels.plans.mixed import four_widths
from tests.channels.study.scenes import crowd, fill, moved

# The neighbour is on channel 40-2i. A hop's carrier on it gives −14.85 − 20 log km dB of I/N.
KEPT = carrier(10_735, "H")


@pytest.fixture
def raster(db):
    return RuleSet.objects.get(slug="digital-530")


@pytest.fixture
def change(operator, signatory, raster):
    """Starts a change to a licensed link with these carriers."""

    def start(*carriers):
        project = projects.change(licensed(hop(*carriers), operator=operator))
        Project.objects.filter(pk=project.pk).update(rule_set=raster)
        project.refresh_from_db()
        return project

    return start


def cell(page, key):
    """The look and the title of a cell."""
    pattern = rf'channel={key}#working" data-x="\d+" class="cell-(\w+)[^>]*><title>([^<]*)'
    return re.search(pattern, page.html).groups()


def test_a_cell_counts_the_carriers_that_the_link_keeps(change, visit):
    licensed(projects.back_to_back(0.45))  # −7.9 dB from each polarisation, −4.9 dB from both
    page = visit(change(KEPT), "channels", query="?channel=10735-11265-V")

    assert cell(page, "10735-11265-V")[1].endswith("blocked by 1.1 dB")
    assert re.findall(r"Blocked by ([\d.]+) dB", page.text) == ["1.1", "1.1"]


def test_a_cell_opens_with_its_own_figure_before_that_of_the_whole_link(change, visit):
    licensed(projects.back_to_back(0.18))  # 0 dB from the carrier that is kept
    page = visit(change(KEPT), "channels", query="?channel=11155-11685-V")

    assert cell(page, "11155-11685-V")[0] == "ample"
    detail = page.text.rpartition("Channel 40-12 · 11155/11685 MHz")[2]
    own, whole_link = detail.split("The whole link")
    assert "Free, with no interference worth counting" in own
    assert "over the limit, but no worse than as licensed" in whole_link


def test_a_cell_on_the_links_own_receive_frequency_is_not_green(change, visit):
    page = visit(change(KEPT), "channels", query="?channel=11265-10735-V")

    assert cell(page, "11265-10735-V")[0] == "clash"
    assert "Clashes with this link's own carriers" in page.text
    # Of 23 channels in 2 polarisations, 3 overlap the kept one. Only its direction is free.
    assert "43 of 86 options are free" in page.text


def test_a_cell_that_opposes_the_chosen_carriers_can_only_replace_them(operator, visit, raster):
    project = projects.draft(operator, hop(KEPT), rule_set=raster)
    page = visit(project, "channels", query="?channel=11445-10915-V")

    assert (cell(page, "11445-10915-V")[0], cell(page, "10915-11445-V")[0]) == ("instead", "ample")
    assert "Use this channel instead" in page.text
    assert "Add it as another" not in page.text


def test_a_block_has_one_figure_on_the_page_and_in_its_warning(change, visit):
    licensed(projects.back_to_back(0.18))  # 0 dB, as licensed
    second = projects.back_to_back(0.3)  # −4.4 dB, less 0.3 dB of path loss at 11135 MHz
    licensed(second.with_carriers(0, [carrier(11_135)]))
    project = change(KEPT)
    design = project.design.link(1).design.with_carriers(0, [KEPT, carrier(11_135, "H")])
    page = visit(projects.edit(project, systems=design.systems), "channels")

    assert set(re.findall(r"Blocked by ([\d.]+) dB", page.text)) == {"1.3"}
    assert "I/N at the worst receiver is −4.7 dB" in page.text
    assert "Channel 40-12i, 11135/11665 MHz H" in page.text
    assert re.search(r"I/N reaches [−-]4\.7 dB", page.text)


def test_each_candidate_has_the_status_of_the_link_with_it_added(raster):
    fill(crowd(seed=3))
    licensed(projects.back_to_back(0.18).with_carriers(0, [carrier(10_915)]))
    kept, context = hop(carrier(10_915, "H")), Context(rule_set=raster)
    assert judge(kept, context, baseline=kept, totals=False).inherited

    candidates = [each for each in find_channels(kept, context).candidates if each.go_from == "a"]

    assert {each.free for each in candidates} == {True, False}
    for candidate in candidates:
        design = hop(carrier(10_915, "H"), candidate.carrier)
        verdict = judge(design, context, baseline=kept, totals=False)
        assert candidate.status == verdict.status
        assert candidate.free or candidate.margin_db == verdict.margin_db


def test_four_widths_get_a_switch_and_a_narrow_radio_on_a_wide_one_a_warning(operator, visit):
    narrow = hop(equipment=replace(DIGITAL, bandwidth_mhz=28))
    project = projects.draft(operator, narrow, rule_set=four_widths())
    page = visit(project, "channels", query="?channel=10745-11275-H")

    assert re.findall(r"(\d+) MHz \d+ of \d+ free", page.text) == ["28", "40", "56", "80"]
    assert 'id="grid-width-4" checked' in page.html
    # Three centres belong to two widths, and are offered in the narrower.
    assert len(set(re.findall(r"<title>Channel (\S+)", page.html))) == 16 + 12 + 8 + 11 - 3
    assert "would fit one of 28 MHz" in page.press("Choose this channel").text


def test_blocks_for_want_of_terrain_are_counted_and_their_tiles_offered(operator, visit):
    licensed(hop(carrier(), a=moved(NORTH, 0, 20), b=moved(SOUTH, 0, 45)))
    page = visit(projects.draft(operator, hop()), "channels")

    assert cell(page, "10735-11265-HV")[0] == "unsure"
    assert "rest on missing terrain" in page.text
    assert "data-terrain-fetch" in page.html
