"""The rule sets that every installation starts with."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.db import transaction

from channels.choices import Arrangement
from channels.models import ChannelPair, Deviation, RuleSet
from channels.models.rule_sets import TODAYS_RASTER
from radio import band

_SPACING_MHZ = 40
_AUXILIARY_MHZ: dict[Arrangement, list[tuple[float, float]]] = {  # 3.1.1.4
    Arrangement.MAIN: [(10_715, 11_215), (11_185, 11_685)],
    Arrangement.INTERLEAVED: [(10_705, 11_202.5), (11_175, 11_665)],
}
_DEVIATIONS_KHZ = {
    (12, 24): [35],
    (60, 120): [50, 100, 200],
    (300, 600, 960): [200],
    (1260,): [140, 200],
    (1800, 2700): [140],
}


@transaction.atomic
def create_presets() -> None:
    """Leaves alone any that is there, since the authority may have edited it."""
    _create(
        RuleSet(
            slug="norma-04-79",
            name="Norma 04/79",
            source="Portaria MC 182/1979",
            revoked=True,
            state=RuleSet.State.OPEN,
            follows_04_79=True,
            is_default=not RuleSet.objects.filter(is_default=True).exists(),
            max_capacity_mbps=100,
        ),
        _pairs_04_79(),
        (
            Deviation(voice_channels=capacity, deviation_khz=deviation_khz)
            for capacities, allowed_khz in _DEVIATIONS_KHZ.items()
            for capacity in capacities
            for deviation_khz in allowed_khz
        ),
    )
    _create(
        RuleSet(
            slug="norma-16-94",
            name="Norma 16/94",
            source="Portaria MC 605/1994",
            revoked=True,
            state=RuleSet.State.OPEN,
            replaced_by="Resolução 723/2020; Ato 4800/2020",
        ),
        (_pair(Arrangement.MAIN, n, n) for n in range(1, 13)),
    )
    _create(
        RuleSet(slug=TODAYS_RASTER, name="Digital 530", narrowest_width_only=True),
        _pairs_of_todays_raster(),
    )


def _create(
    rule_set: RuleSet, pairs: Iterable[ChannelPair], deviations: Iterable[Deviation] = ()
) -> None:
    if not RuleSet.objects.filter(slug=rule_set.slug).exists():
        rule_set.save_with(pairs, deviations)


def _pairs_04_79() -> Iterator[ChannelPair]:
    use, analog = ChannelPair.Use, {"analog": True, "digital": False}
    # Interleaved go channel 1 is outside the band (3.1.1.3, note 1).
    for arrangement, first in ((Arrangement.MAIN, 1), (Arrangement.INTERLEAVED, 2)):
        for n in range(first, 13):
            # Auxiliary channels take the place of go 1 and return 12′ (3.1.1.4).
            taken = n in (1, 12)
            yield _pair(
                arrangement, n, n, use=use.WITHOUT_AUXILIARY if taken else use.ANY, **analog
            )
    for n in range(2, 13):
        yield _pair(Arrangement.DIGITAL, n, n)
    for arrangement, frequencies in _AUXILIARY_MHZ.items():
        for number, (go_mhz, return_mhz) in enumerate(frequencies, start=1):
            yield ChannelPair(
                arrangement=arrangement,
                number=number,
                go_mhz=go_mhz,
                return_mhz=return_mhz,
                width_mhz=10,
                use=use.AUXILIARY,
                **analog,
            )
        for n in range(2, 13):
            yield _pair(arrangement, n, n - 1, use=use.WITH_AUXILIARY, **analog)


def _pairs_of_todays_raster() -> Iterator[ChannelPair]:
    """Not a regulation: the raster of Norma 04/79, as links are licensed on it today."""
    for n in range(1, 13):
        yield _pair(Arrangement.MAIN, n, n)
    for n in range(2, 13):
        yield _pair(Arrangement.INTERLEAVED, n, n)
    for n in range(1, 6):  # on the centres of the even main channels
        pair = _pair(Arrangement.MAIN, 2 * n, 2 * n)
        pair.number, pair.width_mhz = n, 2 * _SPACING_MHZ
        yield pair


def _pair(arrangement: Arrangement, go: int, back: int, **values: Any) -> ChannelPair:
    """The formulas of 3.1.1.1 and 3.1.1.2; the other arrangements lie 20 MHz lower."""
    centre_mhz = band.CENTRE_MHZ if arrangement == Arrangement.MAIN else band.CENTRE_MHZ - 20
    return ChannelPair(
        arrangement=arrangement,
        number=go,
        go_mhz=centre_mhz - 525 + _SPACING_MHZ * go,
        return_mhz=centre_mhz + 5 + _SPACING_MHZ * back,
        width_mhz=_SPACING_MHZ,
        **values,
    )
