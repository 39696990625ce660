"""The catalogue of antennas and radios."""

from dataclasses import replace

from django.core.files.base import ContentFile

from projects import reservations
from projects.catalogue import editing, imports
from stations.models import Antenna, Radio
from tests.access.roles import AUTHORITY, EVERYONE, NOBODY, STAFF
from tests.builders import DIGITAL, NORTH, SOUTH, antenna, carrier, hop, radio


def scene(operator, rival, people):
    """A reservation shows the proposed models to the staff. Nothing filed names the drafted one."""
    dish, proposed_radio = Antenna.objects.get(accepted=False), Radio.objects.get(accepted=False)
    design = hop(
        carrier(),
        a=replace(SOUTH, lon=-60, antenna_id=dish.pk),
        b=replace(NORTH, lon=-60),
        equipment=replace(DIGITAL, radio_id=proposed_radio.pk),
    )
    reservations.request(
        operator=operator, actor=people["signatory"], design=design, purpose="Expansão."
    )
    drafted = antenna(model="Só no rascunho", accepted=False, proposed_by=operator)
    drafted.certificate.save("certificate.pdf", ContentFile(b"%PDF-1.7"))
    unused = radio(model="Sem uso")
    unused.threshold_dbm = -70
    upload = {"file": ContentFile(b"x", "models.csv"), "by": people["reviewer"]}
    return {
        "drafted_antenna": drafted,
        "unused_radio": unused,
        "catalogue_change": editing.save_model(item=unused, by=people["reviewer"]),
        "antenna_import": imports.upload(catalogue=Antenna, **upload),
        "radio_import": imports.upload(catalogue=Radio, **upload),
    }


PAGES = {
    EVERYONE: """
        /catalogue/ /catalogue/?q=secret /catalogue/antennas/{antenna}/ /catalogue/radios/
        /catalogue/radios/{unused_radio}/
        /catalogue/antennas/search/?q=secret&operator={operator}
        /catalogue/radios/search/?id={proposed_radio}&operator={operator}
    """,
    STAFF: """
        /admin/stations/antenna/ /admin/stations/antenna/add/ /admin/stations/antenna/import/
        /admin/stations/antenna/export.csv /admin/stations/antenna/template.csv
        /admin/stations/antenna/{antenna}/ /admin/stations/antenna/{antenna}/history/
        /admin/stations/antenna/{proposed_antenna}/change/
        /admin/stations/antenna/{proposed_antenna}/certificate/ /admin/stations/radio/
        /admin/stations/radio/add/ /admin/stations/radio/import/ /admin/stations/radio/export.csv
        /admin/stations/radio/template.csv /admin/stations/radio/{proposed_radio}/
        /admin/stations/radio/{proposed_radio}/history/
        /admin/stations/radio/{proposed_radio}/change/
        /admin/stations/radio/{proposed_radio}/certificate/
        /admin/stations/antenna/?q=secret /admin/stations/antenna/import/{antenna_import}/
        /admin/stations/radio/import/{radio_import}/ /admin/channels/cataloguechange/
        /admin/channels/cataloguechange/{catalogue_change}/
        /admin/channels/cataloguechange/{catalogue_change}/change/
        /admin/channels/cataloguechange/{catalogue_change}/history/
    """,
    AUTHORITY: """
        /admin/stations/antenna/{antenna}/delete/ /admin/stations/radio/{proposed_radio}/delete/
        /admin/stations/antenna/{drafted_antenna}/certificate/
    """,
    NOBODY: """
        /catalogue/antennas/{proposed_antenna}/ /catalogue/radios/{proposed_radio}/
        /admin/channels/cataloguechange/add/
        /admin/channels/cataloguechange/{catalogue_change}/delete/
    """,
}

BUTTONS = {}

_DISH = "manufacturer=F&model=M&gain_dbi=40&antenna_class=4&accepted=on"
_RADIO = "manufacturer=F&model=M&system=digital&duplex_mhz=530&min_power_dbm=0&bandwidth_mhz=28"
_RADIO += "&max_power_dbm=20&threshold_dbm=-70&accepted=on"

FORMS = [
    (AUTHORITY, "/admin/stations/antenna/{antenna}/change/", _DISH),
    (STAFF, "/admin/stations/radio/{unused_radio}/change/", _RADIO),
    (AUTHORITY, "/admin/stations/radio/{unused_radio}/delete/", "post=yes"),
    (NOBODY, "/admin/stations/radio/{proposed_radio}/delete/", "post=yes"),
]
