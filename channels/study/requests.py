"""A study as JSON, for the command and the API: what is asked, and what is answered."""

from dataclasses import fields, replace
from typing import Annotated, Any

from django.utils.translation import gettext as _
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, StrictBool

from channels.choices import Polarisation
from channels.design import End, Equipment, LinkDesign, RadioSystem
from channels.engineering.hop_path import LONGEST_HOP_KM, SHORTEST_HOP_KM, is_a_hop
from channels.models import ChannelPair, RuleSet
from channels.plans import plan
from channels.register import design_of
from channels.rules.findings import Finding, Problem
from channels.study.answers import StudyAnswer
from channels.study.candidates import find_channels
from channels.study.context import Context
from radio import geodesy
from stations import ranges
from stations.choices import AntennaClass, Side, System
from stations.models import LinkVersion
from stations.spelling import figure

MOST_CARRIERS = 48


def within(allowed: ranges.Range) -> Any:
    return Field(ge=allowed.least, le=allowed.most, allow_inf_nan=False, strict=True)


def _whole(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value


_Count = Annotated[int, Field(ge=1, strict=True), BeforeValidator(_whole)]
Text = Annotated[str, Field(max_length=200, pattern=r"^[^\x00]*$")]


class EndRequest(BaseModel):
    """What is left out is assumed, which makes the result provisional."""

    model_config = ConfigDict(extra="forbid")

    name: Text = ""
    lat: Annotated[float, within(ranges.LATITUDE_DEG)]
    lon: Annotated[float, within(ranges.LONGITUDE_DEG)]
    ground_m: Annotated[float, within(ranges.GROUND_M)] | None = None
    height_m: Annotated[float, within(ranges.HEIGHT_M)] | None = None
    gain_dbi: Annotated[float, within(ranges.GAIN_DBI)] | None = None
    power_dbm: Annotated[float, within(ranges.POWER_DBM)] | None = None
    loss_db: Annotated[float, within(ranges.LOSS_DB)] | None = None
    antenna_class: (
        Annotated[
            int,
            Field(ge=min(AntennaClass.values), le=max(AntennaClass.values), strict=True),
            BeforeValidator(_whole),
        ]
        | None
    ) = Field(None, description="Of ETSI EN 302 217-4.")
    front_to_back_db: Annotated[float, Field(allow_inf_nan=False, strict=True)] | None = Field(
        None, description="From 20 to 90. Any other figure is taken as unknown."
    )

    def as_end(self) -> End:
        end = End(**self.model_dump(include={field.name for field in fields(End)}))
        if end.front_to_back_db is not None and end.front_to_back_db not in ranges.FRONT_TO_BACK_DB:
            return replace(end, front_to_back_db=None)
        return end


class StudyRequest(BaseModel):
    model_config = ConfigDict(extra="forbid")

    rule_set: Text | None = Field(None, description="Its code. Left out: the default rule set.")
    system: System
    bandwidth_mhz: Annotated[float, within(ranges.BANDWIDTH_MHZ)] | None = None
    voice_channels: _Count | None = None
    television: StrictBool = False
    polarisation: Polarisation | None = Field(
        None, description="HV asks for dual-polarised candidates; H or V narrows the proposals."
    )
    carriers: _Count = Field(1, le=MOST_CARRIERS, description="Channel pairs in each proposal.")
    auxiliary: StrictBool = False
    duplex_mhz: Annotated[float, within(ranges.DUPLEX_MHZ)] | None = Field(
        None, description="Left out: 530, if the rule set has such pairs."
    )
    link: Text | None = Field(None, description="A registered link to add the carriers to.")
    a: EndRequest | None = Field(None, description="With `link`, it may be left out.")
    b: EndRequest | None = Field(None, description="With `link`, it may be left out.")


class BadRequest(Exception):
    def __init__(self, field: str, message: str) -> None:
        super().__init__(f"{field}: {message}")
        self.field, self.message = field, message


def answer(request: StudyRequest) -> StudyAnswer:
    """Study a request, or raise `BadRequest`."""
    rule_set = named_rule_set(request.rule_set)
    version = None if request.link is None else _registered(request.link)
    design = _design(request, design_of(version) if version else LinkDesign())
    _check(request, plan.Offer(rule_set, design, design.systems[0].equipment))
    own_claims = version.link.claims.values_list("kind", "reference") if version else ()
    study = find_channels(
        design,
        Context(rule_set=rule_set, leave_out=frozenset(own_claims)),
        carriers=request.carriers,
        polarisation=request.polarisation,
        add_present=False,
    )
    return StudyAnswer.of(study, rule_set)


def named_rule_set(slug: str | None) -> RuleSet:
    if slug is None:
        return RuleSet.objects.default()
    if rule_set := RuleSet.objects.filter(slug=slug).first():
        return rule_set
    known = ", ".join(RuleSet.objects.published().values_list("slug", flat=True))
    raise BadRequest("rule_set", _("No such rule set. Use one of: %(known)s.") % {"known": known})


def _registered(reference: str) -> LinkVersion:
    if version := LinkVersion.objects.current().filter(link__reference=reference).first():
        return version
    raise BadRequest("link", _("No link in the register has this reference."))


def _design(request: StudyRequest, link: LinkDesign) -> LinkDesign:
    """The hop to study: the system that is asked about, then those that the link already has."""
    if _ends_are_swapped(request, link):
        link = link.mirrored()
    a, a_power_dbm = _end_and_power(request.a, link, Side.A)
    b, b_power_dbm = _end_and_power(request.b, link, Side.B)
    equipment = Equipment(
        system=request.system,
        bandwidth_mhz=request.bandwidth_mhz,
        a_power_dbm=a_power_dbm,
        b_power_dbm=b_power_dbm,
        voice_channels=request.voice_channels,
        television=request.television,
        duplex_mhz=request.duplex_mhz,
        uses_auxiliary=request.auxiliary,
    )
    design = replace(link, a=a, b=b, systems=(RadioSystem(equipment=equipment), *link.systems))
    check_length(design)
    return design


def _end_and_power(
    given: EndRequest | None, link: LinkDesign, side: Side
) -> tuple[End, float | None]:
    """An end as the request gives it, or else as the link is registered."""
    if given:
        return given.as_end(), given.power_dbm
    if link.end(side).position:
        return link.end(side), link.systems[0].equipment.power_dbm(side)
    raise BadRequest(side, _("This field is required."))


def check_length(design: LinkDesign) -> None:
    """Refuse two ends that are too near, or too far apart, to be a hop."""
    if is_a_hop(design):
        return
    message = _("It is %(km)s km from a, and a hop is from %(least)s to %(most)s km long.") % {
        "km": figure(design.distance_km or 0, 2),
        "least": figure(SHORTEST_HOP_KM, 2),
        "most": figure(LONGEST_HOP_KM, 2),
    }
    raise BadRequest("b", f"{message} (b.lat, b.lon)")


def _ends_are_swapped(request: StudyRequest, link: LinkDesign) -> bool:
    """Whether the request calls `b` the end that the register calls `a`."""
    if not (request.a and request.b and link.a.position):
        return False
    lats, lons = [request.a.lat, request.b.lat], [request.a.lon, request.b.lon]
    to_a_km, to_b_km = geodesy.inverse(*link.a.position, lats, lons)[2]
    return bool(to_b_km < to_a_km)


def _check(request: StudyRequest, offer: plan.Offer) -> None:
    """Refuse a request for which the rule set has no channel, naming the field at fault."""
    rule_set = offer.rule_set
    traffic = [pair for pair in offer.serving() if not pair.auxiliary]
    if not traffic:
        raise BadRequest("system", _("The rule set has no channels for this kind of system."))
    most = rule_set.max_voice_channels
    telephony = request.system == System.ANALOG and not request.television
    if telephony and (request.voice_channels or 0) > most:
        raise BadRequest("voice_channels", _at_most(most))
    if request.polarisation not in (None, *rule_set.clauses.polarisations(request.system)):
        raise BadRequest("polarisation", _("The rule set does not give it to this kind of system."))
    widest_mhz = max(pair.width_mhz for pair in traffic)
    if (request.bandwidth_mhz or 0) > widest_mhz:
        raise BadRequest("bandwidth_mhz", _at_most(widest_mhz))
    if request.auxiliary and not offer.auxiliaries():
        message = _("The rule set has no auxiliary channels for this kind of system.")
        raise BadRequest("auxiliary", message)
    present = plan.traffic_of(rule_set, offer.design, request.system)
    if request.auxiliary and any(p.use == ChannelPair.Use.WITHOUT_AUXILIARY for p, _c in present):
        raise BadRequest("auxiliary", Finding.of(Problem.TAKEN_BY_AUXILIARY).message)
    if request.duplex_mhz and not offer.traffic():
        message = _(
            "The rule set has no pairs with this spacing for this system. "
            "Some spacings are only for use with auxiliary channels."
        )
        raise BadRequest("duplex_mhz", message)


def _at_most(most: float) -> str:
    return _("The rule set allows at most %(most)s.") % {"most": f"{most:g}"}
