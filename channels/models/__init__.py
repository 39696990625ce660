from channels.models.audits import Audit, AuditConflict, AuditedReceiver, AuditRegion
from channels.models.catalogue_changes import CatalogueChange, CatalogueEffect, ChangedModel
from channels.models.catalogue_imports import CatalogueImport
from channels.models.claims import Claim, Terminal
from channels.models.earth_stations import EarthStation, EarthStationEvent, EarthStationVersion
from channels.models.imports import RegisterImport
from channels.models.register import Assignment, RegisterEvent
from channels.models.reservations import Reservation, ReservationEvent
from channels.models.rule_sets import ChannelPair, Deviation, RuleSet
from channels.models.visitors import RateCount, VisitorPolicy

__all__ = [
    "Assignment",
    "Audit",
    "AuditConflict",
    "AuditRegion",
    "AuditedReceiver",
    "CatalogueChange",
    "CatalogueEffect",
    "CatalogueImport",
    "ChangedModel",
    "ChannelPair",
    "Claim",
    "Deviation",
    "EarthStation",
    "EarthStationEvent",
    "EarthStationVersion",
    "RateCount",
    "RegisterEvent",
    "RegisterImport",
    "Reservation",
    "ReservationEvent",
    "RuleSet",
    "Terminal",
    "VisitorPolicy",
]
