"""The register's earth stations, which anyone may read."""

from datetime import date, datetime
from typing import Self

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Query, Router
from pydantic import BaseModel, Field

from channels.earth_stations.design import EarthStationDesign
from channels.earth_stations.filters import EarthStationFilter
from channels.models import EarthStation, EarthStationVersion
from projects.api.paging import Page, Paging
from projects.api.register import found_by
from stations import ranges

router = Router(tags=["Register"])


class EarthStationQuery(Paging):
    q: str | None = Field(None, max_length=200, description="Reference, holder, name or town.")
    frequency_mhz: float | None = Field(
        None,
        ge=ranges.FREQUENCY_MHZ.least,
        le=ranges.FREQUENCY_MHZ.most,
        description="A frequency that the station receives.",
    )
    on: date | None = Field(None, description="The register as it stood at the close of this day.")


class RegisteredEarthStation(BaseModel):
    """One version of a satellite earth station."""

    id: int
    reference: str
    holder: str
    version: int
    valid_from: datetime
    valid_to: datetime | None
    azimuth_deg: float | None = Field(description="Towards its satellite, if it has one.")
    elevation_deg: float | None = Field(description="Towards its satellite, if it has one.")
    design: EarthStationDesign

    @classmethod
    def of(cls, version: EarthStationVersion) -> Self:
        design = EarthStationDesign.of(version)
        azimuth_deg = elevation_deg = None
        if design.look_angles_deg:
            azimuth_deg = round(design.look_angles_deg[0], 2)
            elevation_deg = round(design.look_angles_deg[1], 2)
        return cls(
            id=version.station_id,
            reference=version.station.reference,
            holder=version.holder,
            version=version.number,
            valid_from=version.valid_from,
            valid_to=version.valid_to,
            azimuth_deg=azimuth_deg,
            elevation_deg=elevation_deg,
            design=design,
        )


@router.get("/earth-stations", response=Page[RegisteredEarthStation], summary="List earth stations")
def earth_stations(
    request: HttpRequest, query: Query[EarthStationQuery]
) -> Page[RegisteredEarthStation]:
    """The satellite earth stations that studies protect, in order of reference."""
    versions = found_by(EarthStationFilter(query.model_dump(exclude_none=True)))
    return query.page_of(request, versions, RegisteredEarthStation.of)


@router.get(
    "/earth-stations/{pk}", response=RegisteredEarthStation, summary="Read an earth station"
)
def earth_station(request: HttpRequest, pk: int) -> RegisteredEarthStation:
    """Its latest version, which has a `valid_to` if the station has left the register."""
    return RegisteredEarthStation.of(get_object_or_404(EarthStation, pk=pk).latest_version())


@router.get(
    "/earth-stations/{pk}/versions",
    response=list[RegisteredEarthStation],
    summary="Read an earth station's history",
)
def earth_station_versions(request: HttpRequest, pk: int) -> list[RegisteredEarthStation]:
    """Oldest first."""
    versions = get_object_or_404(EarthStation, pk=pk).versions.order_by("number")
    return [RegisteredEarthStation.of(version) for version in versions]
