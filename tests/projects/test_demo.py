import pytest
from django.core.management import CommandError, call_command

from accounts.models import User
from channels.models import EarthStation
from channels.study import find_channels
from projects.assessment import ProjectStudy
from projects.filing.first_page.habits import Habits
from projects.models import Project
from projects.workflow.states import State
from stations.models import Link

pytestmark = pytest.mark.django_db


def test_the_demo_has_a_crowded_register_and_a_project_in_each_state(client, settings, tmp_path):
    settings.VISADA_DEMO, settings.VISADA_HOME = True, tmp_path
    call_command("load_demo")
    loaded = Link.objects.count(), Project.objects.count()
    lost_tile = next((tmp_path / "generated-terrain").iterdir())
    lost_tile.unlink()  # as after a restore
    call_command("load_demo")

    assert lost_tile.exists()
    assert (Link.objects.count(), Project.objects.count()) == loaded
    assert loaded[0] > 300
    assert EarthStation.objects.filter(reference__startswith="DEMO-").count() == 4
    assert set(Project.objects.values_list("state", flat=True)) == set(State)
    draft = Project.objects.get(title="Novo lance em São Paulo")
    link = draft.design.links[0]
    study = find_channels(link.design, ProjectStudy(draft).context(link))
    assert {candidate.status for candidate in study.candidates} == {"free", "blocked"}

    example = client.get(client.get("/").context["example_url"]).context["answer"]
    assert example.clearance.clear
    assert example.rule_set.is_open
    assert example.design.total_capacity_mbps >= 1000
    assert not example.design.uses_reference_equipment

    for email in ("signatario@example.com", "vizinho@example.com"):
        assert Habits(User.objects.get(email=email)).radio.model == "M2048"


def test_the_demo_never_enters_real_data():
    with pytest.raises(CommandError, match="--demo"):
        call_command("load_demo")
    assert not User.objects.exists()
