"""The register's links, which anyone may read."""

from datetime import date, datetime
from typing import Any, Self

from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Query, Router
from ninja.errors import ValidationError
from pydantic import BaseModel, Field

from channels.choices import Polarisation
from channels.design import LinkDesign
from channels.register import design_of
from channels.register.filters import RegisterFilter
from projects.api.paging import Page, Paging
from stations import ranges
from stations.choices import System
from stations.models import Link, LinkVersion

router = Router(tags=["Register"])


class RegisterQuery(Paging):
    q: str | None = Field(None, max_length=200, description="Reference, holder, station or town.")
    frequency_mhz: float | None = Field(
        None,
        ge=ranges.FREQUENCY_MHZ.least,
        le=ranges.FREQUENCY_MHZ.most,
        description="A frequency that one of the link's carriers occupies.",
    )
    system: System | None = None
    polarisation: Polarisation | None = None
    on: date | None = Field(None, description="The register as it stood at the close of this day.")


class LicensedLink(BaseModel):
    """One version of a link."""

    id: int
    reference: str
    holder: str
    fistel: str
    version: int
    valid_from: datetime
    valid_to: datetime | None
    licence_ends_on: date | None
    total_capacity_mbps: float | None = Field(description="Of all its digital carriers.")
    design: LinkDesign

    @classmethod
    def of(cls, version: LinkVersion) -> Self:
        link, design = version.link, design_of(version)
        return cls(
            id=link.pk,
            reference=link.reference,
            holder=link.holder,
            fistel=link.fistel,
            version=version.number,
            valid_from=version.valid_from,
            valid_to=version.valid_to,
            licence_ends_on=version.licence_ends_on,
            total_capacity_mbps=design.total_capacity_mbps,
            design=design,
        )


def found_by(filters: RegisterFilter) -> Any:
    """The versions that the filters find. An invalid filter is refused, by its name."""
    faults = []
    for name, messages in filters.errors.items():
        for message in messages:
            faults.append({"type": "value_error", "loc": ["query", name], "msg": message})
    if faults:
        raise ValidationError(faults)
    return filters.qs


@router.get("/links", response=Page[LicensedLink], summary="List licensed links")
def links(request: HttpRequest, query: Query[RegisterQuery]) -> Page[LicensedLink]:
    """The public register, in order of reference."""
    versions = found_by(RegisterFilter(query.model_dump(exclude_none=True)))
    return query.page_of(request, versions.with_design(), LicensedLink.of)


@router.get("/links/{pk}/versions", response=list[LicensedLink], summary="Read a link's history")
def link_versions(request: HttpRequest, pk: int) -> list[LicensedLink]:
    """Oldest first. The version with no `valid_to` is in force; a link that left has none."""
    versions = get_object_or_404(Link, pk=pk).versions.with_design().order_by("number")
    return [LicensedLink.of(version) for version in versions]
