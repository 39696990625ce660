"""An antenna's radiation envelope over the reference pattern of ITU-R F.699."""

import textwrap

import numpy as np
from django.utils.safestring import SafeString
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from radio.antennas import NO_CLASS, Pattern, gains
from radio.envelopes import BACK_FROM_DEG, CLASS_FROM_DEG
from stations.pictures.chart import BRAND, MUTED, WIDE, Chart, Frame, Scale, round_ticks
from stations.spelling import figure

# As on makers' sheets, the first degrees are stretched: the main lobe is all in them.
_STRETCHED_DEG = 10
_TICKS_DEG = (0, 2, 4, 6, 8, 10, 30, 60, 90, 120, 150, 180)
_FEW_TICKS_DEG = (0, 5, 10, 60, 120, 180)

_REFERENCE = {"stroke": MUTED, "stroke_width": 1.3, "stroke_dasharray": "6 4"}
_CO_POLAR = {"stroke": BRAND, "stroke_width": 2.4}
_CROSS_POLAR = {"stroke": "#b3540c", "stroke_width": 1.8, "stroke_dasharray": "2 3"}
_UNDER = {"fill": BRAND, "fill_opacity": 0.08}


def pattern_svg(
    gain_dbi: float,
    pattern: Pattern | None,
    antenna_class: int | None = None,
    front_to_back_db: float | None = None,
    *,
    frame: Frame = WIDE,
) -> SafeString:
    """Plot the gains that a study uses for this antenna."""
    regular_deg = np.r_[0:_STRETCHED_DEG:0.05, _STRETCHED_DEG:180:1, 47.999, 180]
    regular_deg = np.r_[regular_deg, CLASS_FROM_DEG - 0.001, BACK_FROM_DEG - 0.001]  # before a step
    angles_deg = np.union1d(regular_deg, pattern.angles_deg if pattern else ())
    reference_dbi = gains(gain_dbi, angles_deg).co_polar_dbi
    co_polar_dbi, cross_polar_dbi = gains(
        gain_dbi,
        angles_deg,
        pattern,
        antenna_class=antenna_class or NO_CLASS,
        front_to_back_db=front_to_back_db or np.nan,
    )

    up = (np.min([reference_dbi, co_polar_dbi, cross_polar_dbi]) - 5, gain_dbi + 5)
    join_px = frame.left + 0.4 * (frame.right - frame.left)
    picture = Chart(
        Scale(
            _("Angle off the axis (°); the scale changes at 10°"),
            (0, _STRETCHED_DEG, 180),
            (frame.left, join_px, frame.right),
            _TICKS_DEG if frame == WIDE else _FEW_TICKS_DEG,
        ),
        Scale(_("Gain (dBi)"), up, frame.up, round_ticks(*up, 10)),
        frame,
    )
    picture.band(angles_deg, up[0], co_polar_dbi, _UNDER)
    picture.line(_STRETCHED_DEG, up, {"stroke": MUTED, "stroke_width": 0.6})
    source = _source(pattern, antenna_class, front_to_back_db)
    picture.line(angles_deg, co_polar_dbi, _CO_POLAR, source)
    measured = pattern.cross_polar_db if pattern else antenna_class
    cross_label = _("Cross-polar") if measured else _("Cross-polar (assumed)")
    picture.line(angles_deg, cross_polar_dbi, _CROSS_POLAR, cross_label)
    if pattern or antenna_class or front_to_back_db:
        picture.line(angles_deg, reference_dbi, _REFERENCE, "ITU-R F.699")

    summary = _("%(gain)s dBi on the axis, %(side)s dBi at 10°, %(back)s dBi at 180°") % {
        "gain": figure(gain_dbi, 1),
        "side": figure(float(np.interp(10, angles_deg, co_polar_dbi)), 1),
        "back": figure(co_polar_dbi[-1], 1),
    }
    picture.text(source, frame.text_left, 18, font_weight="bold", font_size=14)
    for number, row in enumerate(textwrap.wrap(summary, frame.width // 8)):
        picture.text(row, frame.text_left, 36 + 17 * number, fill=MUTED)
    return picture.render(f"{_('Radiation pattern')}. {source}: {summary}.")


def _source(
    pattern: Pattern | None, antenna_class: int | None, front_to_back_db: float | None
) -> str:
    if pattern:
        return _("Maker's envelope")
    names = []
    if antenna_class:
        names.append(_("ETSI class %(number)s") % {"number": antenna_class})
    if front_to_back_db:
        names.append(_("front-to-back %(db)s dB") % {"db": figure(front_to_back_db, 1)})
    return capfirst(", ".join(names)) or "ITU-R F.699"
