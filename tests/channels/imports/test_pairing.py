import csv
from itertools import permutations

import pytest

from channels.choices import Polarisation
from channels.imports.anatel.emissions import Emission, without_repeats
from channels.imports.anatel.pairing import pair
from channels.imports.report import Report
from radio import geodesy


def end(station, lat, azimuth_deg, tx_mhz, **more):
    """On one meridian, so that the true bearings are 0° and 180°."""
    rx_mhz = tx_mhz + 530 if tx_mhz < 11_200 else tx_mhz - 530
    place = {"holder": "Fictícia", "state": "SP", "station": station, "lat": lat, "lon": -47.0}
    return Emission(row=0, azimuth_deg=azimuth_deg, tx_mhz=tx_mhz, rx_mhz=rx_mhz, **place | more)


def links(*emissions):
    """The stations and the number of carriers of each paired hop, in any order of the rows."""
    results = [pair(order, Report()) for order in permutations(emissions)]
    assert all(hops == results[0] for hops in results)
    paired = [hop for hop in results[0] if hop.far]
    return [(hop.near[0].station, hop.far[0].station, len(hop.near)) for hop in paired]


def test_the_better_aimed_partner_is_taken_though_it_is_further():
    assert links(end(1, -23, 0, 10835), end(2, -22.9, 183, 11365), end(3, -22.8, 180, 11365)) == [
        (1, 3, 1)
    ]


def test_the_best_single_pair_gives_way_when_it_would_leave_two_ends_alone():
    # 1 and 4 aim exactly at each other, but 2 can face only 1, and 3 only 4.
    ends = [
        end(1, -23.0, 0, 10835),
        end(2, -22.9, 181, 11365),
        end(3, -22.8, 1, 10835),
        end(4, -22.7, 180, 11365),
    ]
    assert links(*ends) == [(1, 2, 1), (3, 4, 1)]


def test_polarisation_tells_two_stations_in_line_apart():
    ends = [
        end(1, -23.0, 0, 10835, polarisation=Polarisation.H),
        end(2, -22.9, 180, 11365, polarisation=Polarisation.V),
        end(3, -22.8, 180, 11365, polarisation=Polarisation.H),
    ]
    assert links(*ends) == [(1, 3, 1)]


def test_an_antennas_carriers_stay_together_though_a_rival_is_better_aimed_on_one():
    ours = [end(1, -23, 0, 10835), end(1, -23, 0, 11405)]
    partner = [end(2, -22.8, 182, 11365), end(2, -22.8, 182, 10875)]
    assert links(*ours, *partner, end(3, -22.9, 180, 11365)) == [(1, 2, 2)]


def test_an_antenna_has_two_partners_when_each_has_only_one_of_its_carriers():
    ours = [end(1, -23, 0, 10835), end(1, -23, 0, 10875)]
    assert links(*ours, end(2, -22.9, 180, 11365), end(3, -22.8, 180, 11405)) == [
        (1, 2, 1),
        (1, 3, 1),
    ]


def test_a_carrier_without_a_partner_points_where_its_antenna_does():
    ends = [end(1, -23, 4, 10835), end(1, -23, 4, 10875), end(2, -22.9, 180, 11365)]
    [lone] = [hop.near[0] for hop in pair(ends, Report()) if not hop.far]
    assert (lone.tx_mhz, lone.azimuth_deg) == (10875, pytest.approx(0))


def ends_of(row, stations):
    """A link table's row as ANATEL would list it: one end a row, aimed to the nearest degree."""
    for here, there in ("ab", "ba"):
        lat, lon = float(row[f"{here}_lat"]), float(row[f"{here}_lon"])
        far_lat, far_lon = float(row[f"{there}_lat"]), float(row[f"{there}_lon"])
        yield Emission(
            row=0,
            holder=row["holder"],
            state="NZ",
            station=stations.setdefault((lat, lon), len(stations)),
            lat=lat,
            lon=lon,
            azimuth_deg=float(round(geodesy.inverse(lat, lon, far_lat, far_lon)[0])),
            tx_mhz=float(row[f"{here}_tx_mhz"]),
            rx_mhz=float(row[f"{there}_tx_mhz"]),
        )


def link_between(*ends):
    return frozenset((each.station, each.tx_mhz) for each in ends)


def test_new_zealands_links_are_found_again_from_their_ends(reference_dir):
    stations, emissions, true_links = {}, [], set()
    with (reference_dir / "data/registers/nz-11ghz-links.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            ends = list(ends_of(row, stations))
            emissions += ends
            true_links.add(link_between(*ends))

    found = set()
    for hop in pair(without_repeats(emissions, Report()), Report()):
        found.update(map(link_between, hop.near, hop.far))

    assert found <= true_links
    # Three links have an end that is, row for row, a repeat of another link's.
    assert (len(true_links), len(found)) == (1439, 1436)
