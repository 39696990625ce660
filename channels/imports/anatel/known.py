"""The links that ANATEL's files have brought in before, and how their ends are looked up."""

import re
import sys
from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache

from django.db.models import QuerySet

from channels import register
from channels.design import LinkDesign
from channels.imports.anatel.cells import without_cpf
from channels.imports.anatel.emissions import Emission
from channels.models import Claim, RegisterEvent
from channels.register.ownership import transferred_links
from stations.choices import Side
from stations.models import Link, LinkVersion
from stations.spelling import fold

PREFIX = "ANATEL-"
SAME_PLACE_DEG = 2e-5  # about 2 m: the two kinds of file round coordinates differently

_REFERENCE = re.compile(rf"{PREFIX}(?P<site>(?P<state>[A-Z]{{2}})-\d+)-\d{{3}}(-\d+)?")


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class KnownLink:
    """A link as it was last imported: a project here may have changed it since."""

    reference: str
    state: str
    holder: str
    fistel: str
    paired: bool
    gone: bool  # it has left the register
    held: bool  # a project here has changed it
    changing: bool  # a submitted project would change it
    transferred: bool  # to a holder that the files may not name yet

    @property
    def is_decided_here(self) -> bool:
        return self.gone or self.held or self.changing


@dataclass(frozen=True, slots=True, kw_only=True, eq=False)
class KnownEnd:
    link: KnownLink
    side: Side
    lat: float
    lon: float
    azimuth_deg: float
    height_m: float | None
    carriers_mhz: tuple[float, ...]


class KnownLinks:
    """Reads the register once, when it is made."""

    def __init__(self) -> None:
        self.links: list[KnownLink] = []
        # A reference names only the station of end A, so end B is found by its position.
        self._by_site: defaultdict[str, list[KnownEnd]] = defaultdict(list)
        self._by_latitude: defaultdict[int, list[KnownEnd]] = defaultdict(list)

        licensed = _links_with_claim(Claim.Kind.LICENSED)
        changing = _links_with_claim(Claim.Kind.SUBMITTED)
        transferred = transferred_links()
        for version, design in register.with_designs(_last_imported_versions()):
            name = _REFERENCE.fullmatch(version.link.reference)
            if name is None:
                continue
            link = KnownLink(
                reference=version.link.reference,
                state=sys.intern(name["state"]),
                holder=_plain_name(version.link.holder),
                fistel=sys.intern(version.link.fistel),
                paired=design.b.position is not None,
                gone=version.link_id not in licensed,
                held=version.link.source == Link.Source.PROJECT,
                changing=version.link_id in changing,
                transferred=version.link_id in transferred,
            )
            self._add(link, name["site"], design)

    def ends_at(self, emission: Emission) -> list[KnownEnd]:
        """The ends at the emission's station: by its number, or by its holder and position."""
        ends = list(self._by_site.get(emission.site, []))
        strip = _latitude_strip(emission.lat)
        for nearby_strip in (strip - 1, strip, strip + 1):
            for end in self._by_latitude.get(nearby_strip, []):
                if _is_at(end, emission) and end not in ends:
                    ends.append(end)
        return ends

    def _add(self, link: KnownLink, site: str, design: LinkDesign) -> None:
        self.links.append(link)
        for side in Side:
            position = design.end(side).position
            if position is None:
                continue
            lat, lon = position
            end = KnownEnd(
                link=link,
                side=side,
                lat=lat,
                lon=lon,
                azimuth_deg=design.azimuth_deg(side) or 0,
                height_m=design.end(side).height_m,
                carriers_mhz=tuple(each.tx_mhz(side) for _equipment, each in design.carriers()),
            )
            self._by_latitude[_latitude_strip(lat)].append(end)
            if side == Side.A:
                self._by_site[site].append(end)


def _last_imported_versions() -> QuerySet[LinkVersion]:
    kind = RegisterEvent.Kind
    imported = LinkVersion.objects.filter(
        link__reference__startswith=PREFIX, event__kind__in=[kind.IMPORTED, kind.UNDONE]
    )
    forgotten = RegisterEvent.objects.links_taken_out_by(kind.MERGED, kind.UNDONE)
    return imported.exclude(link__in=forgotten).order_by("link_id", "-number").distinct("link_id")


def _links_with_claim(kind: Claim.Kind) -> set[int | None]:
    return set(Claim.objects.filter(kind=kind).values_list("link", flat=True))


def _latitude_strip(lat: float) -> int:
    return round(lat * 1000)


def _is_at(end: KnownEnd, emission: Emission) -> bool:
    if max(abs(end.lat - emission.lat), abs(end.lon - emission.lon)) > SAME_PLACE_DEG:
        return False
    if end.link.transferred:
        return True
    return end.link.fistel == emission.fistel or end.link.holder == _plain_name(emission.holder)


@lru_cache(maxsize=5000)
def _plain_name(holder: str) -> str:
    return fold(without_cpf(holder))
