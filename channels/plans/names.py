"""A name of its own for each channel of a plan. Numbers alone repeat across widths."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from channels.choices import Arrangement

if TYPE_CHECKING:
    from channels.models import ChannelPair

_LETTERS: dict[str, str] = {
    Arrangement.MAIN: "",
    Arrangement.INTERLEAVED: "i",
    Arrangement.DIGITAL: "d",
}


def channel_names(plan: Sequence["ChannelPair"]) -> dict[int, str]:
    """Names by pair id: `3`, `3i` if interleaved, and `80-3` in a plan of several widths."""
    several_widths = len({pair.width_mhz for pair in plan if not pair.auxiliary}) > 1
    names = {}
    for pair in plan:
        name = f"{pair.number}{_LETTERS[pair.arrangement]}"
        if pair.auxiliary:
            name = f"aux{name}"
        elif several_widths:
            name = f"{pair.width_mhz:g}-{name}"
        if pair.use == pair.Use.WITH_AUXILIARY:
            name += f"/{pair.duplex_mhz:g}"
        names[pair.pk] = name
    _tell_apart(names, plan, lambda pair: f"{pair.go_mhz:.10g}/{pair.return_mhz:.10g}")
    _tell_apart(names, plan, lambda pair: f"{pair.width_mhz:g} MHz")
    return names


def _tell_apart(
    names: dict[int, str], plan: Sequence["ChannelPair"], detail: Callable[["ChannelPair"], str]
) -> None:
    """Add a detail to each name that is still shared."""
    uses = Counter(names.values())
    for pair in plan:
        if uses[names[pair.pk]] > 1:
            names[pair.pk] += f" ({detail(pair)})"
