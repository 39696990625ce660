"""Invented registers of any size, the same on every run."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import islice
from multiprocessing import get_context
from typing import TypeVar

import numpy as np
from django.db import connection, connections

from channels import register
from channels.choices import Polarisation
from channels.design import Carrier, End, Equipment, LinkDesign, RadioSystem
from channels.models import RegisterEvent
from radio import geodesy
from radio.arrays import Floats
from stations.choices import System
from stations.models import Link

Result = TypeVar("Result")

GOIANIA = (-16.68, -49.25)
_BRAZIL = ((-33, -72), (3, -36))
_BATCH = 5000


def scattered(
    count: int, centre: tuple[float, float] = GOIANIA, seed: int = 1
) -> Iterator[LinkDesign]:
    """Normally round the centre, with σ = 1°."""
    rng = np.random.default_rng(seed)
    return _hops(rng, rng.normal(centre, 1, size=(count, 2)))


def nationwide(count: int, seed: int = 2) -> Iterator[LinkDesign]:
    rng = np.random.default_rng(seed)
    return _hops(rng, rng.uniform(*_BRAZIL, size=(count, 2)))


def fill_register(designs: Iterable[LinkDesign]) -> None:
    import_entries(
        register.Entry(
            Link(
                reference=f"B{n:06}", holder=f"Titular Fictícia {n % 50}", source=Link.Source.TABLE
            ),
            design,
        )
        for n, design in enumerate(designs, start=Link.objects.count())
    )


def import_entries(entries: Iterator[register.Entry]) -> None:
    while batch := list(islice(entries, _BATCH)):
        register.write(
            entries=batch, kind=RegisterEvent.Kind.IMPORTED, actor=None, document="synthetic.csv"
        )
    settle_database()


def settle_database() -> None:
    """What autovacuum would have done by the time anyone used so large a register."""
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")


def in_a_child(work: Callable[..., Result], *arguments: object) -> Result:
    """Its memory and its connections end with it."""
    connections.close_all()
    with ProcessPoolExecutor(1, get_context("fork")) as child:
        return child.submit(work, *arguments).result()


def _hops(rng: np.random.Generator, starts: Floats) -> Iterator[LinkDesign]:
    count = len(starts)
    lats, lons = geodesy.destination(
        starts[:, 0], starts[:, 1], rng.uniform(0, 360, count), rng.uniform(3, 30, count)
    )

    def any_of(*values: float) -> float:
        return float(values[rng.integers(len(values))])

    def end(name: str, lat: float, lon: float) -> End:
        return End(
            name=name,
            lat=round(float(lat), 6),
            lon=round(float(lon), 6),
            ground_m=round(rng.uniform(500, 800)),
            height_m=any_of(20, 30, 45, 60),
            gain_dbi=any_of(34.4, 38.4, 40.4, 43.8, 48.5),
            loss_db=any_of(0, 1.5, 3),
        )

    for n in range(count):
        go_mhz = any_of(*range(10_715, 11_156, 20))
        sent_mhz = (go_mhz, go_mhz + 530) if rng.random() < 0.5 else (go_mhz + 530, go_mhz)
        polarisation = Polarisation(("H", "V", "HV")[rng.integers(3)])
        equipment = Equipment(
            system=System.DIGITAL,
            bandwidth_mhz=any_of(28, 40),
            a_power_dbm=any_of(17, 20, 23, 27),
            b_power_dbm=any_of(17, 20, 23, 27),
        )
        carrier = Carrier(a_tx_mhz=sent_mhz[0], b_tx_mhz=sent_mhz[1], polarisation=polarisation)
        yield LinkDesign(
            a=end(f"Morro {n}", *starts[n]),
            b=end(f"Torre {n}", lats[n], lons[n]),
            systems=(RadioSystem(equipment=equipment, carriers=(carrier,)),),
        )
