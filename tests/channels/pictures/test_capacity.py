from xml.etree import ElementTree

import pytest
import typst

from channels.engineering.budget import ModeBudget
from channels.pictures.capacity import capacity_svg
from radio.budget import Outage
from stations.modes import Mode
from stations.pictures.chart import NARROW, WIDE

SVG = "{http://www.w3.org/2000/svg}"


def mode(name, capacity_mbps, outage_percent):
    facts = Mode(
        bandwidth_mhz=28, modulation=name, capacity_mbps=1, threshold_dbm=-70, max_power_dbm=20
    )
    return ModeBudget(
        system=0,
        mode=facts,
        capacity_mbps=capacity_mbps,
        outage=Outage(outage_percent),
        declared=False,
    )


def steps(*modes):
    """The corners of the line, as nines and Mbit/s, for a top mode of 200 Mbit/s."""
    line = next(ElementTree.fromstring(capacity_svg(modes, 99.99)).iter(f"{SVG}polyline"))
    corners = [map(float, point.split(",")) for point in line.get("points").split()]
    return [(round(2 + 3 * (x - 64) / 716, 1), round(224 * (318 - y) / 270)) for x, y in corners]


def test_capacity_steps_down_where_each_mode_is_lost():
    assert steps(mode("QPSK", 100, 0.01), mode("16QAM", 200, 0.1)) == [
        (2, 200), (3, 200), (3, 100), (4, 100), (4, 0), (5, 0),
    ]  # fmt: skip


@pytest.mark.parametrize(("outage_percent", "capacity_mbps"), [(0, 200), (100, 0)])
def test_a_mode_beyond_the_axis_gives_a_level_line(outage_percent, capacity_mbps):
    assert steps(mode("QPSK", 200, outage_percent)) == [(2, capacity_mbps), (5, capacity_mbps)]


@pytest.mark.parametrize("frame", [WIDE, NARROW])
@pytest.mark.parametrize("target_percent", [99.2, 99.99, 99.998])
def test_the_target_line_crosses_no_name(frame, target_percent):
    for times_the_targets_outage in (0.4, 0.8, 1, 1.3, 2.5):
        modes = [mode("1024QAM", 200, (100 - target_percent) * times_the_targets_outage)]
        chart = ElementTree.fromstring(capacity_svg(modes, target_percent, frame=frame))
        target = chart.find(f"{SVG}polyline[@stroke-dasharray]")
        target_px = float(target.get("points").split(",")[0])
        left_px = float(chart.find(f"{SVG}text[.='1024QAM']").get("x"))
        right_px = left_px + 55  # seven characters at 12 px
        assert not left_px <= target_px <= right_px
        assert frame.left <= left_px < right_px <= frame.right


def test_a_pdf_can_hold_it_whatever_a_mode_is_called():
    inputs = {"chart": capacity_svg([mode("<&\0", 200, 0.02)], 99.999)}
    source = b"#image(bytes(sys.inputs.chart))"
    assert typst.compile(source, sys_inputs=inputs).startswith(b"%PDF")
