import numpy as np
import pytest
from django.urls import reverse

from channels.catalogue.reference import reference_radio
from channels.models import RuleSet
from tests.builders import antenna, radio
from tests.projects.filing.pages import Page
from tests.radio.tiles import write_tile

TOWERS = {"a": "-22.9, -47", "b": "22°48'00\"S 47°00'00\"W"}


def modern_equipment():
    """A catalogue like the reference equipment, under a rule set that takes filings."""
    RuleSet.objects.filter(slug="digital-530").update(state=RuleSet.State.OPEN)
    antenna(antenna_class=3)
    modern = radio(model="M-2048")
    modern.modes = reference_radio().modes
    modern.save()
    return modern


@pytest.fixture
def modern(db):
    return modern_equipment()


@pytest.fixture
def ask(client, db):
    """Opens the first page with two towers, 11 km apart, and whatever else is given."""
    return lambda **query: Page.at(client, reverse("projects:quick_study", query=TOWERS | query))


@pytest.fixture
def terrain(settings, tmp_path):
    """Lays a plain at 600 m, with a ridge of some height at a quarter of the hop."""
    settings.VISADA_TERRAIN_DIR = tmp_path

    def lay(ridge_m=0):
        def heights_m(lat, lon):
            return np.where(abs(lat + 22.875) < 0.002, 600 + ridge_m, 600)

        write_tile(tmp_path, "S23W047", heights_m)

    return lay
