"""Whom a design is studied against, besides or instead of what the register holds."""

from dataclasses import dataclass

from django.db import models
from django.utils.translation import gettext_lazy as _

from channels.design import LinkDesign
from channels.models import Claim, RuleSet


class Kind(models.TextChoices):
    """The kinds of claim, and what counts in a study without being one."""

    LICENSED = Claim.Kind.LICENSED.value, Claim.Kind.LICENSED.label
    RESERVED = Claim.Kind.RESERVED.value, Claim.Kind.RESERVED.label
    SUBMITTED = Claim.Kind.SUBMITTED.value, Claim.Kind.SUBMITTED.label
    EARTH_STATION = Claim.Kind.EARTH_STATION.value, Claim.Kind.EARTH_STATION.label
    PROJECT = "project", _("In this project")
    FIELD = "field", _("Found in the field")
    OWN = "own", _("This link")


ClaimKey = tuple[str, str]  # kind and reference


@dataclass(frozen=True)
class OtherLink:
    """Another link of the project, or an emitter found in the field."""

    reference: str
    design: LinkDesign
    baseline: LinkDesign | None = None  # as it is licensed, if the project changes it too


@dataclass(frozen=True, kw_only=True)
class Context:
    rule_set: RuleSet
    # Links being changed, reservations being taken up and the project's own submitted claims.
    leave_out: frozenset[ClaimKey] = frozenset()
    before_place: int | None = None  # only claims submitted before this place count; None: all
    other_links: tuple[OtherLink, ...] = ()
    field_emitters: tuple[OtherLink, ...] = ()
