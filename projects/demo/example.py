"""A need for someone who tries the demo with no coordinates at hand."""

from django.urls import reverse

from channels.models.rule_sets import TODAYS_RASTER
from projects.demo.catalogue import MODERN_RADIO
from stations.models import Radio
from stations.spelling.positions import named_position


def example_url() -> str:
    """A gigabit between two hilltops of the generated relief, among São Paulo's links."""
    radio_id = Radio.objects.filter(model=MODERN_RADIO).values_list("pk", flat=True).first()
    query = {
        "a": named_position("Torre Sul", -23.74759, -46.69345),
        "a_height_m": 40,
        "a_loss_db": 1,
        "b": named_position("Alto da Represa", -23.84455, -46.62697),
        "b_height_m": 50,
        "b_loss_db": 1,
        "capacity_mbps": 1000,
        "rule_set": TODAYS_RASTER,
        "radio": radio_id or "",
    }
    return reverse("projects:quick_study", query=query)
