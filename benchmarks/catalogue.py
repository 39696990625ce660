"""A catalogue of 5,000 models, half of them radios of 18 modes: its import, and the pages on it.

Times are of this process's processor, which leaves the database's own work out, and of the clock.
"""

import statistics
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from django.core.files.base import ContentFile
from django.test import Client
from django.urls import reverse
from stdnum.br.cnpj import calc_check_digits

from accounts.models import Membership, Operator, User
from benchmarks.synthetic import settle_database
from channels.catalogue.reference import reference_radio
from channels.design import End, Equipment, LinkDesign, RadioSystem
from channels.models import CatalogueImport
from projects.catalogue.imports import run_catalogue_import
from projects.filing.forms.equipment import EquipmentForm
from projects.workflow import drafts
from projects.working_copy import ProjectDesign
from stations.choices import System
from stations.models import Antenna, Radio

MODELS = 5000
RUNS = 5


def main(models: int = MODELS) -> None:
    authority = User.objects.create_superuser("authority@example.com", "Pessoa Fictícia")
    count = models // 2
    for title, kind, table in [
        (f"Importing {count:,} antennas", "antenna", _antennas(count)),
        (f"Importing {count:,} radios of 18 modes", "radio", _radios(count)),
    ]:
        file = ContentFile(table.encode(), "table.csv")
        job = CatalogueImport.objects.create(catalogue=kind, file=file, by=authority)
        cpu_s, clock_s, _nothing = _timed(partial(run_catalogue_import, job.pk))
        print(f"{title}: {cpu_s:.1f} s of CPU ({clock_s:.1f} s)")
    if Antenna.objects.count() + Radio.objects.count() != 2 * count:
        raise SystemExit("The tables were not imported")
    settle_database()

    client = Client(SERVER_NAME="localhost")
    client.force_login(authority)
    _measure_the_equipment_page(client, authority)
    for title, address in {
        "A picker's search": reverse("stations:search_radios") + "?q=ficticia+r-12",
        "The public list of radios": reverse("stations:radios") + "?page=9",
        "The admin's list of radios": reverse("admin:stations_radio_changelist"),
        "A search in the admin": reverse("admin:stations_antenna_changelist") + "?q=parabola+12",
    }.items():
        _measure(title, partial(client.get, address))


def _antennas(count: int) -> str:
    lines = ["manufacturer,model,gain_dbi,diameter_m,antenna_class"]
    for number in range(count):
        lines.append(f"Fictícia {number % 40},Parábola {number},40.4,1.2,3")
    return "\n".join(lines)


def _radios(count: int) -> str:
    lines = [
        "manufacturer,model,min_power_dbm,"
        "bandwidth_mhz,modulation,capacity_mbps,threshold_dbm,max_power_dbm"
    ]
    modes = reference_radio().modes[:18]
    for number in range(count):
        for mode in modes:
            figures = f"{mode.capacity_mbps:.1f},{mode.threshold_dbm:.1f},{mode.max_power_dbm}"
            name = f"Fictícia {number % 40},R-{number}"
            lines.append(f"{name},0,{mode.bandwidth_mhz},{mode.modulation},{figures}")
    return "\n".join(lines)


def _measure_the_equipment_page(client: Client, user: User) -> None:
    stem = "EXEMPLO00001"
    operator = Operator.objects.create(name="Fictícia", cnpj=stem + calc_check_digits(stem))
    user.memberships.create(operator=operator, role=Membership.Role.DRAFTER)
    dish: dict[str, Any] = {"antenna_id": Antenna.objects.latest("pk").pk, "height_m": 40}
    equipment = Equipment(system=System.DIGITAL, radio_id=Radio.objects.latest("pk").pk)
    design = LinkDesign(
        a=End(lat=-22.9, lon=-47, **dish),
        b=End(lat=-22.8, lon=-47, **dish),
        systems=(RadioSystem(equipment=equipment),),
    )
    project = drafts.create(operator=operator, actor=user, design=ProjectDesign.of(design))
    address = reverse("projects:filing_equipment", args=[project.pk, 1])
    _measure("The equipment page", partial(client.get, address))

    fields = EquipmentForm(design=design, operator_id=operator.pk).texts()
    page = client.get(address).text

    def autosave() -> Any:
        nonlocal page
        fields["seen"] = page.partition('name="seen" value="')[2].partition('"')[0]
        fields["a_height_m"] = str(float(fields["a_height_m"].replace(",", ".")) + 1)
        response = client.post(address, fields, headers={"X-Live": ""}, follow=True)
        page = response.text
        return response

    _measure("An autosave", autosave)
    project.refresh_from_db()
    if project.design.links[0].design.a.height_m != 40 + RUNS + 1:
        raise SystemExit("The autosaves were not saved")


def _measure(title: str, ask: Callable[[], Any]) -> None:
    """The median of a few requests, after one that loads the templates."""
    ask()
    cpu_s, clock_s, responses = zip(*(_timed(ask) for _run in range(RUNS)), strict=True)
    if any(response.status_code != 200 for response in responses):
        raise SystemExit(f"{title} failed")
    cpu_ms, clock_ms = 1000 * statistics.median(cpu_s), 1000 * statistics.median(clock_s)
    size_kb = len(responses[-1].content) / 1000
    print(f"{title}: {cpu_ms:.0f} ms of CPU ({clock_ms:.0f} ms), {size_kb:.0f} kB")


def _timed(work: Callable[[], Any]) -> tuple[float, float, Any]:
    cpu_s, clock_s = time.process_time(), time.perf_counter()
    result = work()
    return time.process_time() - cpu_s, time.perf_counter() - clock_s, result
