"""A chart as self-contained SVG: attributes only and no ids, so any page or PDF can hold it."""

import math
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np
from django.utils.safestring import SafeString
from numpy.typing import ArrayLike

from radio.arrays import Floats
from stations.spelling import figure

Style: TypeAlias = dict[str, Any]  # SVG presentation attributes, with _ for -

INK, MUTED, GRID = "#14262d", "#52646b", "#e3e9eb"
BRAND, WARN, BAD = "#0b5d6b", "#7a4a00", "#b42318"

_FONTS = "Inter, Segoe UI, Roboto, Noto Sans, Liberation Sans, Arial, sans-serif"
_FONT_SIZE = 13
_LETTER_WIDTH = 6.7  # on average: text cannot be measured here
_ROW_HEIGHT = 21


@dataclass(frozen=True, kw_only=True)
class Frame:
    """A chart's width and the edges of its plot, in pixels."""

    name: str
    width: int
    left: int
    right: int
    top: int
    bottom: int
    text_left: int  # where the legend and the notes start
    most_ticks: int

    @property
    def across(self) -> tuple[int, int]:
        return self.left, self.right

    @property
    def up(self) -> tuple[int, int]:
        return self.bottom, self.top


WIDE = Frame(
    name="wide", width=800, left=64, right=780, top=48, bottom=318, text_left=64, most_ticks=10
)
NARROW = Frame(
    name="narrow", width=360, left=60, right=342, top=66, bottom=256, text_left=4, most_ticks=5
)


def in_both_frames(draw: Callable[..., SafeString]) -> SafeString:
    """Draw a chart for a page, whose style sheet shows the one that fits its box."""
    return SafeString(draw(frame=WIDE) + draw(frame=NARROW))


@dataclass(frozen=True)
class Scale:
    """Linear between each pair of `values`, which are drawn at `pixels`."""

    title: str
    values: Sequence[float]
    pixels: Sequence[float]
    ticks: Sequence[float]
    labels: Sequence[str] = ()  # of the ticks, if not their values

    def labelled_ticks(self) -> list[tuple[str, float]]:
        """Each tick's label and pixel."""
        labels = self.labels or [figure(tick, 4) for tick in self.ticks]
        return list(zip(labels, self(self.ticks).tolist(), strict=True))

    def __call__(self, values: ArrayLike) -> Floats:
        return np.interp(np.asarray(values, dtype=float), self.values, self.pixels)


def round_ticks(low: float, high: float, most: int) -> list[float]:
    """Multiples of 1, 2 or 5, between `low` and `high`."""
    least_step = (high - low) / most
    decade = 10.0 ** math.floor(math.log10(least_step))
    step = next(decade * n for n in (1, 2, 5, 10) if decade * n >= least_step)
    return [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]


class Chart:
    def __init__(self, x: Scale, y: Scale, frame: Frame = WIDE) -> None:
        self.x, self.y, self.frame = x, y, frame
        left, right, top, bottom = frame.left, frame.right, frame.top, frame.bottom
        self._svg = Element("svg", xmlns="http://www.w3.org/2000/svg", role="img")
        self._legend: dict[str, Style] = {}
        self._add("rect", width="100%", height="100%", fill="#fff")
        for label, at in x.labelled_ticks():
            self._add("path", d=f"M{at:.1f} {top}V{bottom}", stroke=GRID)
            self.text(
                label, min(at, frame.width - 22), bottom + 19, text_anchor="middle", fill=MUTED
            )
        for label, at in y.labelled_ticks():
            self._add("path", d=f"M{left} {at:.1f}H{right}", stroke=GRID)
            self.text(label, left - 10, at + 4.5, text_anchor="end", fill=MUTED)
        self.text(x.title, (left + right) / 2, bottom + 39, text_anchor="middle", fill=MUTED)
        upright = {"transform": "rotate(-90)", "text_anchor": "middle", "fill": MUTED}
        self.text(y.title, -(top + bottom) / 2, 14, **upright)

    def line(self, xs: ArrayLike, ys: ArrayLike, style: Style, label: str = "") -> None:
        style = {"fill": "none", "stroke_linejoin": "round", **style}
        self._add("polyline", points=self._points(xs, ys), **style)
        self._legend[label] = style

    def band(
        self, xs: ArrayLike, lower: ArrayLike, upper: ArrayLike, style: Style, label: str = ""
    ) -> None:
        back = self._points(np.flip(xs), np.flip(lower))
        self._add("polygon", points=f"{self._points(xs, upper)} {back}", **style)
        self._legend[label] = style

    def dot(self, x: float, y: float, style: Style) -> None:
        self._add("circle", cx=float(self.x(x)), cy=float(self.y(y)), **{"r": 5, **style})

    def text(self, words: str, x_px: float, y_px: float, **style: Any) -> None:
        self._add("text", x=x_px, y=y_px, **style).text = _printable(words)

    def render(self, description: str, notes: Sequence[str] = ()) -> SafeString:
        """Finish with the legend and any warnings, and describe it all for screen readers."""
        frame = self.frame
        self._add("path", d=f"M{frame.left} {frame.bottom}H{frame.right}", stroke=MUTED)
        baseline = self._draw_legend(frame.bottom + 68)
        for note in notes:
            for row in textwrap.wrap(note, int((frame.right - frame.text_left) / _LETTER_WIDTH)):
                baseline += _ROW_HEIGHT
                self.text(row, frame.text_left, baseline, fill=WARN)
        height = baseline + 14
        self._svg.set("class", f"chart-{frame.name}")
        self._svg.attrib |= _attributes(
            viewBox=f"0 0 {frame.width} {height}",
            width=frame.width,
            height=height,
            aria_label=_printable(" ".join([description, *notes])),
            font_family=_FONTS,
            font_size=_FONT_SIZE,
            fill=INK,
        )
        return SafeString(tostring(self._svg, encoding="unicode"))

    def _draw_legend(self, baseline: int) -> int:
        left: float = self.frame.text_left
        for label, style in self._legend.items():
            if not label:
                continue
            width = 30 + len(label) * _LETTER_WIDTH
            if left + width > self.frame.right:
                left, baseline = self.frame.text_left, baseline + _ROW_HEIGHT
            if style["fill"] == "none":
                self._add("path", d=f"M{left:.1f} {baseline - 4}h24", **style)
            else:
                self._add("rect", x=left, y=baseline - 10, width=24, height=12, rx=2, **style)
            self.text(label, left + 30, baseline)
            left += width + 14
        return baseline

    def _points(self, xs: ArrayLike, ys: ArrayLike) -> str:
        points = np.column_stack(np.broadcast_arrays(self.x(xs), self.y(ys)))
        if np.ndim(ys) == 0:  # A level line needs only its ends.
            points = points[[0, -1]]
        # One format for all, since a profile has thousands.
        return " ".join(["%.1f,%.1f"] * len(points)) % tuple(points.ravel().tolist())

    def _add(self, tag: str, **attributes: Any) -> Element:
        return SubElement(self._svg, tag, _attributes(**attributes))


def _attributes(**attributes: Any) -> dict[str, str]:
    return {
        name.replace("_", "-"): f"{value:g}" if isinstance(value, float) else str(value)
        for name, value in attributes.items()
    }


def _printable(words: str) -> str:
    """XML has no way to write a control character, escaped or not."""
    return "".join(letter if letter.isprintable() else " " for letter in words)
