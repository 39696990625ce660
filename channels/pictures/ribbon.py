"""The whole band as a ribbon, with the place of each channel on it. For pages and PDFs."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from channels.design import Carrier
from radio import band
from stations.choices import Side

_MARGIN_PX = 20
_LEAST_LETTERED_PX = 11
_LEAST_TICK_STEP_PX = 60


@dataclass(frozen=True)
class RibbonCarrier:
    carrier: Carrier
    width_mhz: float
    is_chosen: bool


@dataclass(frozen=True)
class _Mark:
    x: float
    width: float
    sender: str = ""
    is_chosen: bool = False

    @property
    def left(self) -> float:
        return round(self.x - self.width / 2, 1)


def ribbon_svg(
    carriers: Iterable[RibbonCarrier],
    *,
    width_px: int,
    plan: Iterable[tuple[float, float]] = (),
) -> SafeString:
    """Draw each carrier to scale, over the `plan`'s channels (centre and width, in MHz)."""
    left, right = _MARGIN_PX, width_px - _MARGIN_PX
    px_per_mhz = (right - left) / (band.HIGH_MHZ - band.LOW_MHZ)

    def x(frequency_mhz: float) -> float:
        in_band_mhz = min(max(frequency_mhz, band.LOW_MHZ), band.HIGH_MHZ)
        return round(left + (in_band_mhz - band.LOW_MHZ) * px_per_mhz, 1)

    def width(width_mhz: float) -> float:
        return round(max(width_mhz * px_per_mhz - 1, 1.5), 1)

    marks = []
    for each in carriers:
        mark_px = width(each.width_mhz)
        for side in filter(each.carrier.is_sent_from, Side):
            sender = str(side.label) if mark_px >= _LEAST_LETTERED_PX else ""
            marks.append(_Mark(x(each.carrier.tx_mhz(side)), mark_px, sender, each.is_chosen))

    step_mhz = 100 if 100 * px_per_mhz >= _LEAST_TICK_STEP_PX else 250
    context = {
        "width": width_px,
        "left": left,
        "middle": x(band.CENTRE_MHZ),
        "right": right,
        "ticks": [(x(mhz), mhz) for mhz in range(band.LOW_MHZ, band.HIGH_MHZ + 1, step_mhz)],
        "plan": [_Mark(x(centre_mhz), width(width_mhz)) for centre_mhz, width_mhz in plan],
        "marks": marks,
    }
    return SafeString(render_to_string("channels/study/ribbon.svg", context).strip())
