from dataclasses import replace

import pytest

from channels.choices import ObstacleKind
from channels.design import Obstacle
from projects.summaries.comparison import Difference, compare_dossiers
from tests import project_builders as projects
from tests.builders import NORTH, SOUTH, carrier, hop, licensed
from tests.projects.filing.pages import Page
from tests.radio.tiles import write_tile


@pytest.fixture
def on_a_plain(operator, signatory, settings, tmp_path):
    """11.07 km with 40 m towers: at mid-path, the zone's floor is 40 − 8.8 − 1.8 = 29.4 m up."""
    write_tile(tmp_path, "S23W048", 600)
    settings.VISADA_TERRAIN_DIR = tmp_path
    a, b = (replace(end, lon=-47.5) for end in (SOUTH, NORTH))
    return projects.draft(operator, hop(carrier(), a=a, b=b))


def test_a_building_obstructs_the_path_until_the_antennas_clear_it(on_a_plain, visit, saved):
    page = visit(on_a_plain, "budget").press("Add to", distance_km="5,5", height_m="29")
    assert "clears the terrain and the declared trees and buildings" in page.text

    for _click in range(2):
        tall = page.press("Add to", kind="building", distance_km="5.535", height_m="35")
    assert len(saved(on_a_plain).obstacles) == 2
    assert "it lacks 5.6 m of Fresnel clearance" in tall.text
    assert "Meets the target" not in tall.text

    cleared = tall.press("Use the least heights")
    assert saved(on_a_plain).a.height_m == 46
    cleared.press("Remove", number=1)
    trees = Obstacle(kind=ObstacleKind.TREES, distance_km=5.5, height_m=29)
    assert saved(on_a_plain).obstacles == (trees,)


def test_a_faulty_obstacle_is_named_kept_and_not_added(operator, visit, saved):
    project = projects.draft(operator)
    page = visit(project, "budget")
    for distance, height, field in [
        ("11,1", "20", "distance_km"),
        ("", "20", "distance_km"),
        ("3", "0", "height_m"),
        ("3", "alta", "height_m"),
    ]:
        page = page.press("Continue", distance_km=distance, height_m=height)
        assert list(page.response.context["form"].errors) == [field]
    assert saved(project).obstacles == ()
    assert visit(project, "budget").fields["height_m"] == "alta"


def test_obstacles_are_kept_in_a_revision_and_shown_in_its_differences(
    on_a_plain, visit, reviewer, client
):
    first = projects.submit(on_a_plain).revision
    projects.ask_for_changes(on_a_plain, reviewer)
    visit(on_a_plain, "budget").press("Continue", distance_km="2", height_m="12")
    on_a_plain.refresh_from_db()
    second = projects.submit(on_a_plain).revision

    [(_link, differences)] = compare_dossiers(first.dossier, second.dossier)
    assert differences == [Difference("Trees and buildings", "", "Trees: 12 m high, 2 km from A")]
    assert ">Trees</text>" in Page.at(client, on_a_plain.get_absolute_url()).html


def test_a_building_added_to_a_licensed_link_is_warned_of(on_a_plain, operator, visit):
    project = projects.change(licensed(on_a_plain.design.link(1).design, operator=operator))
    page = visit(project, "budget").press("Add to", distance_km="5.5", height_m="35")
    assert "The path is obstructed" in page.text


def test_each_fade_within_the_target_is_not_enough(operator, visit):
    project = projects.draft(operator, hop(carrier(), b=replace(NORTH, lat=-22.65)))
    worst = visit(project, "budget").response.context["assessment"].budget.transmitters[0].worst
    # Just the margin that the deeper fade alone asks for.
    spare_db = worst.fade_margin_db - max(worst.rain_fade_db, worst.multipath_fade_db)
    power = f"{20 - spare_db + 0.02:.2f}"
    visit(project, "equipment").type(s0_a_power_dbm=power, s0_b_power_dbm=power)

    page = visit(project, "budget")
    worst = page.response.context["assessment"].budget.transmitters[0].worst
    assert max(worst.rain.percent, worst.multipath.percent) < 0.01
    assert "Misses the target" in page.text
    assert "in the worse direction 99.98" in page.text


def test_the_page_counts_the_interference_that_the_study_finds(operator, visit):
    project = projects.draft(operator)
    page = visit(project, "budget").press("Use the least power")
    assert "Meets the target" in page.text
    assert "Threshold lost to interference 1.0 dB" in page.text

    licensed(hop(carrier(), a=replace(SOUTH, lon=-47.02), b=replace(NORTH, lon=-47.02)))
    assert "Misses the target" in visit(project, "budget").text


def test_an_applied_change_is_undone_while_nothing_else_has_changed(operator, visit, saved):
    project = projects.draft(operator)
    before = saved(project)
    page = visit(project, "budget")
    for _click in range(2):
        applied = page.press("Use the least power")
    assert "The change is applied. Power at A: 20 dBm →" in applied.text
    assert "Undo" not in applied.press("Undo").text
    assert saved(project) == before

    visit(project, "channels").press("Drop").press("Undo")
    assert saved(project) == before

    visit(project, "budget").press("Use the least power")
    visit(project, "equipment").type(a_height_m="50")
    assert "Undo" not in visit(project, "budget").text
