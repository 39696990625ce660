"""A hop for someone who tries the demo with no coordinates at hand."""

from channels.design import End, Equipment, LinkDesign, RadioSystem
from stations.choices import System
from stations.models import Antenna, Radio


def example_hop() -> LinkDesign:
    """Between two hilltops of the generated relief, among São Paulo's links."""
    dish = Antenna.objects.filter(model="P60").values_list("pk", flat=True).first()
    radio = Radio.objects.filter(model="A960").values_list("pk", flat=True).first()
    equipment = Equipment(
        system=System.ANALOG, radio_id=radio, deviation_khz=200, a_power_dbm=20, b_power_dbm=20
    )
    return LinkDesign(
        a=End(
            name="Torre Sul", lat=-23.74759, lon=-46.69345, antenna_id=dish, height_m=40, loss_db=1
        ),
        b=End(
            name="Alto da Represa",
            lat=-23.84455,
            lon=-46.62697,
            antenna_id=dish,
            height_m=50,
            loss_db=1,
        ),
        systems=(RadioSystem(equipment=equipment),),
    )
