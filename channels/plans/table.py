"""Reads a channel plan from a table."""

from collections import Counter
from typing import IO

from django.utils.translation import gettext as _

from channels.choices import Arrangement
from channels.models import ChannelPair
from channels.models.rule_sets import outside_the_band
from channels.plans.rule_sets import MOST_PAIRS
from radio import band
from stations import ranges
from stations.ranges import Range
from stations.tables.cells import Choice, Count, Frequency, Number
from stations.tables.layout import Column, Layout
from stations.tables.reading import Reading, Row, read_table
from stations.tables.remarks import Remark, RemarkTopic

_FREQUENCY = Frequency(ranges.FREQUENCY_MHZ, "MHz")
_UNNUMBERED = 0

LAYOUT = Layout(
    [
        Column(
            "go_mhz",
            "Ida",
            "Go",
            _FREQUENCY,
            "frequência de ida, canal de ida, go frequency, go channel, frequência baixa, "
            "low frequency, lower frequency",
            required=True,
        ),
        Column(
            "return_mhz",
            "Volta",
            "Return",
            _FREQUENCY,
            "frequência de volta, canal de volta, retorno, return frequency, return channel, "
            "frequência alta, high frequency, upper frequency",
            required=True,
        ),
        Column(
            "width_mhz",
            "Largura",
            "Width",
            Number(ranges.BANDWIDTH_MHZ, "MHz"),
            "largura do canal, largura de faixa, largura de banda, channel width, bandwidth, bw",
            required=True,
        ),
        Column(
            "channel",
            "Canal",
            "Channel",
            Count(Range(1, 9999)),
            "número do canal, channel number, número, number",
        ),
        Column(
            "arrangement",
            "Distribuição",
            "Arrangement",
            Choice(
                {
                    Arrangement.MAIN: "principal, main",
                    Arrangement.INTERLEAVED: "intercalada, intercalado, interleaved",
                    Arrangement.DIGITAL: "digital",
                }
            ),
            "arranjo, canalização",
        ),
    ],
    most_rows=MOST_PAIRS,
)


def read_plan(file: IO[bytes]) -> tuple[list[ChannelPair], list[Remark]]:
    """A table's pairs, unsaved and for digital systems. Any bad row makes it `Unreadable`."""
    reading = read_table(file, LAYOUT)
    pairs: dict[tuple[str, float, float, float], ChannelPair] = {}
    for row in reading.rows:
        if row.faulty or not all(map(row.has, ("go_mhz", "return_mhz", "width_mhz"))):
            continue
        pair = _pair(row, reading)
        identity = (pair.arrangement, pair.width_mhz, pair.go_mhz, pair.return_mhz)
        if identity in pairs:
            reading.remarks.append(Remark(RemarkTopic.REPEAT, str(pair), row.number))
        else:
            pairs[identity] = pair
    reading.check()
    in_order = [pairs[identity] for identity in sorted(pairs)]
    _number_the_rest(in_order)
    return in_order, reading.remarks


def _pair(row: Row, reading: Reading) -> ChannelPair:
    values = row.values
    pair = ChannelPair(
        arrangement=values.get("arrangement") or Arrangement.MAIN,
        go_mhz=round(values["go_mhz"], 6),
        return_mhz=round(values["return_mhz"], 6),
        width_mhz=round(values["width_mhz"], 6),
        number=values.get("channel") or _UNNUMBERED,
    )
    if not pair.straddles_the_centre:
        go_is_right = band.contains(pair.go_mhz) and not band.in_upper_half(pair.go_mhz)
        reading.complain(row, "return_mhz" if go_is_right else "go_mhz", outside_the_band())
    elif pair.width_mhz > pair.duplex_mhz:
        reading.complain(row, "width_mhz", _("So wide a go channel would overlap its return."))
    return pair


def _number_the_rest(in_order: list[ChannelPair]) -> None:
    """A pair with no number takes its place by frequency, among its width and arrangement."""
    places: Counter[tuple[str, float]] = Counter()
    for pair in in_order:
        places[pair.arrangement, pair.width_mhz] += 1
        if pair.number == _UNNUMBERED:
            pair.number = places[pair.arrangement, pair.width_mhz]
