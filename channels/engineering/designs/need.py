"""What is asked for, and the heights and dishes that it leaves open."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date

from django.db.models import F, FloatField
from django.db.models.functions import Coalesce, Power, Round

from channels.catalogue import AntennaFacts, RadioFacts
from channels.catalogue.reference import reference_dishes, reference_radio
from channels.design import End, LinkDesign, Obstacle
from channels.engineering.clearance import clearance_of
from channels.models import RuleSet
from radio.terrain import Terrain
from stations import ranges
from stations.choices import Service, Side
from stations.models import Antenna

# Of a large catalogue, so many sizes are tried at each end.
MOST_SIZES = 6
# Where the catalogue gives no diameter, F.699 gives one from the gain, at a wavelength of 26.8 mm.
_SIZE_M = Coalesce(
    "diameter_m",
    Round(0.0268 * Power(10.0, (F("gain_dbi") - 7.7) / 20), 1),
    output_field=FloatField(),
)


@dataclass(frozen=True, kw_only=True)
class Tower:
    """A site and what it can take. A height or a gain that its `end` states is kept as it is."""

    end: End
    max_height_m: float | None = None
    max_diameter_m: float | None = None
    max_power_dbm: float | None = None


@dataclass(frozen=True, kw_only=True)
class Need:
    a: Tower
    b: Tower
    capacity_mbps: float
    availability_percent: float | None = None  # the rule set's, if that is more
    # With a catalogue radio, the dishes come from the catalogue too.
    radio: RadioFacts = field(default_factory=reference_radio)
    obstacles: tuple[Obstacle, ...] = ()
    service: Service | None = None

    def tower(self, side: Side) -> Tower:
        return self.a if side == Side.A else self.b

    @property
    def hop(self) -> LinkDesign:
        return LinkDesign(
            a=self.a.end, b=self.b.end, obstacles=self.obstacles, service=self.service
        )

    @property
    def max_heights_m(self) -> dict[Side, float | None]:
        return {side: self.tower(side).max_height_m for side in Side}


def with_heights(
    hop: LinkDesign,
    max_heights_m: Mapping[Side, float | None],
    terrain: Terrain,
    assumed_height_m: float | None,
) -> LinkDesign:
    """The hop with each height that was left out as low as clears, up to its tower's.

    Without terrain it is the tower's, or else the assumed one.
    """
    open_sides = [side for side in Side if hop.end(side).height_m is None]
    if not open_sides:
        return hop
    clearance = clearance_of(hop, terrain)
    if clearance is None or clearance.least is None:
        for side in open_sides:
            hop = _at_height(hop, side, max_heights_m[side] or assumed_height_m)
        return hop

    # Start from the balanced answer. Where a tower is too low for it, the other end makes up.
    balanced_m = {Side.A: clearance.least.a_m, Side.B: clearance.least.b_m}
    for side in open_sides:
        hop = _at_height(hop, side, min(balanced_m[side], _tallest_m(max_heights_m[side])))
    for side in open_sides:
        clearance = clearance_of(hop, terrain)
        if clearance and clearance.least_at_a and clearance.least_at_b:
            least_m = clearance.least_at_a.a_m if side == Side.A else clearance.least_at_b.b_m
            hop = _at_height(hop, side, min(least_m, _tallest_m(max_heights_m[side])))
    return hop


def dishes_for(need: Need, side: Side, rule_set: RuleSet, day: date) -> list[AntennaFacts | None]:
    """The dishes that an end may have, from the smallest up. `None` is the one that it states."""
    tower = need.tower(side)
    if tower.end.gain_dbi is not None:
        return [None]
    fitting = []
    for dish in reference_dishes() if need.radio.is_reference else _catalogue_sizes(day):
        too_large = (dish.diameter_m or 0) > (tower.max_diameter_m or ranges.DIAMETER_M.most)
        if not too_large and dish.gain_dbi >= (rule_set.min_gain_dbi or 0):
            fitting.append(dish)
    if len(fitting) <= MOST_SIZES:
        return list(fitting)
    step = (len(fitting) - 1) / (MOST_SIZES - 1)
    return [fitting[round(number * step)] for number in range(MOST_SIZES)]


def _catalogue_sizes(day: date) -> list[AntennaFacts]:
    """The best homologated dish of each diameter: of the highest class, and then gain."""
    usable = Antenna.objects.accepted().filter(directional=True).homologated_on(day)
    best_first = (F("antenna_class").desc(nulls_last=True), "-gain_dbi", "pk")
    best = usable.annotate(size_m=_SIZE_M).order_by("size_m", *best_first).distinct("size_m")
    dishes = []
    for antenna in best.defer("pattern"):
        dishes.append(replace(AntennaFacts.of(antenna), diameter_m=antenna.size_m))
    return dishes


def _tallest_m(max_height_m: float | None) -> float:
    return ranges.HEIGHT_M.most if max_height_m is None else max_height_m


def _at_height(hop: LinkDesign, side: Side, height_m: float | None) -> LinkDesign:
    return hop.with_end(side, replace(hop.end(side), height_m=height_m))
