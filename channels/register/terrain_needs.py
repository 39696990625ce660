"""Which terrain tiles the register needs."""

from django.db.models import Max, Min
from django.db.models.functions import Floor, Greatest

from channels.models import RuleSet, Terminal
from stations.terrain import squares


def longest_reach_km() -> float:
    """How far a study looks, under the rule set that looks furthest."""
    reach = Max(Greatest("reach_km", "axis_reach_km"), default=0.0)
    return RuleSet.objects.aggregate(km=reach)["km"]


def tiles_within_reach() -> set[str]:
    """The squares that a study's path to any terminal of the register could cross."""
    # One box for the terminals of each square keeps the work small for any size of register.
    boxes = (
        Terminal.objects.values(square_south=Floor("lat"), square_west=Floor("lon"))
        .annotate(south=Min("lat"), west=Min("lon"), north=Max("lat"), east=Max("lon"))
        .values_list("south", "west", "north", "east")
    )
    reach_km = longest_reach_km()
    names: set[str] = set()
    for box in boxes:
        names |= squares.within_reach(squares.Area(*box), reach_km)
    return names
