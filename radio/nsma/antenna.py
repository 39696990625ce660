"""A pattern file's fields and cuts, and the envelope that they give."""

from dataclasses import dataclass, field

import numpy as np

from radio import band
from radio.antennas import Pattern
from radio.arrays import Floats
from radio.nsma.faults import Fault, NsmaError
from radio.nsma.text import TextLine, first_number_in, number_in, read_lines

MAX_ANGLES = 4000

_DBI_OVER = {"DBI": 0.0, "DBD": 2.15}
_STEP_DEG = 0.001


@dataclass(frozen=True)
class AntennaFile:
    manufacturer: str
    model: str
    gain_dbi: float
    beamwidth_deg: float | None
    pattern: Pattern


@dataclass(frozen=True)
class _Field:
    key: str
    value: str
    line: int

    def number(self) -> float:
        if (number := first_number_in(self.value)) is None:
            raise self.refusal()
        return number

    def pair(self) -> tuple[str, str]:
        first, _, second = (part.strip() for part in self.value.upper().partition("/"))
        if not (first and second):
            raise self.refusal()
        return first, second

    def refusal(self) -> NsmaError:
        return NsmaError(Fault.BAD_FIELD, self.line, self.key)


class _Fields(dict[str, _Field]):
    def __missing__(self, key: str) -> _Field:
        raise NsmaError(Fault.MISSING_FIELD, key=key)

    def text(self, key: str) -> str:
        return self[key].value if key in self else ""


@dataclass
class _Cut:
    start: _Field
    fields: _Fields  # as they stood at its first point
    points: list[tuple[float, float]] = field(default_factory=list)
    has_phases: bool = False

    @property
    def in_band(self) -> bool:
        stated_mhz = first_number_in(self.fields.text("PATFRE"))
        return stated_mhz is not None and band.contains(stated_mhz)

    @property
    def co_polar(self) -> bool:
        polarisations = set(self.fields["POLARI"].pair())
        if not polarisations <= {"H", "V"}:
            raise self.fields["POLARI"].refusal()
        return len(polarisations) == 1

    @property
    def horizontal(self) -> bool:
        plane = self.start.value.upper()
        # A number is a cut through the axis at that tilt. A garbled name might hide a worse cut.
        if plane not in ("AZ", "H", "EL", "V") and number_in(plane) is None:
            raise self.start.refusal()
        return plane in ("AZ", "H")


def read(data: bytes) -> AntennaFile:
    """The worst case of the file's horizontal cuts, over both sides and both polarisations."""
    fields, cuts = _parse(data)
    if fields["LOWFRQ"].number() > band.HIGH_MHZ or fields["HGHFRQ"].number() < band.LOW_MHZ:
        raise NsmaError(Fault.OTHER_BAND)
    gain_unit, unit = fields["GUNITS"].pair()
    if gain_unit not in _DBI_OVER or unit not in (*_DBI_OVER, "DBR", "LIN"):
        raise fields["GUNITS"].refusal()
    gain_dbi = fields["MDGAIN"].number() + _DBI_OVER[gain_unit]

    cuts = [cut for cut in cuts if cut.horizontal]
    cuts = [cut for cut in cuts if cut.in_band] or cuts
    if not any(cut.co_polar for cut in cuts):
        raise NsmaError(Fault.NO_CUT)
    return AntennaFile(
        manufacturer=fields.text("ANTMAN"),
        model=fields.text("MODNUM"),
        gain_dbi=round(gain_dbi, 2),
        beamwidth_deg=_beamwidth_deg(fields),
        pattern=_envelope(cuts, unit, gain_dbi),
    )


def _beamwidth_deg(fields: _Fields) -> float | None:
    is_given = any(letter.isdigit() for letter in fields.text("AZWIDT"))
    return fields["AZWIDT"].number() if is_given else None


def _parse(data: bytes) -> tuple[_Fields, list[_Cut]]:
    fields, cuts = _Fields(), list[_Cut]()
    for line in read_lines(data):
        if line.key:
            fields[line.key] = _Field(line.key, line.value, line.number)
            if line.key == "ENDFIL":
                return fields, cuts
            if line.key == "PATCUT":
                fields.pop("POLARI", None)
        elif "PATCUT" in fields:
            if not cuts or cuts[-1].start is not fields["PATCUT"]:
                kept = {key: fields[key] for key in ("PATFRE", "POLARI") if key in fields}
                cuts.append(_Cut(fields["PATCUT"], _Fields(kept)))
            _add_point(cuts[-1], line)
    raise NsmaError(Fault.UNFINISHED if "GUNITS" in fields else Fault.NOT_NSMA)


def _add_point(cut: _Cut, line: TextLine) -> None:
    """An angle, a level and perhaps a phase, which no study needs."""
    numbers = [number_in(cell) for cell in line.value.split(",")]
    if not cut.points:
        cut.has_phases = len(numbers) == 3
    # Among pairs, three whole numbers are more likely a pair with a decimal comma.
    is_doubtful = (len(numbers) == 3) != cut.has_phases and "." not in line.value
    match numbers:
        case [float(angle_deg), float(level)] | [float(angle_deg), float(level), float()]:
            if -180 <= angle_deg <= 360 and abs(level) <= 200 and not is_doubtful:
                cut.points.append((angle_deg, level))
                return
    raise NsmaError(Fault.BAD_POINT, line.number)


def _envelope(cuts: list[_Cut], unit: str, gain_dbi: float) -> Pattern:
    curves = [_curve(cut, unit, gain_dbi) for cut in cuts]
    folded_deg = np.concatenate([np.abs((angles + 180) % 360 - 180) for angles, _ in curves])
    angles_deg = np.unique(np.round([0, 180, *folded_deg], 3))
    if len(angles_deg) > MAX_ANGLES:
        raise NsmaError(Fault.TOO_LARGE)

    worst_db: dict[bool, Floats] = {}
    for cut, curve in zip(cuts, curves, strict=True):
        levels_db = _both_sides(angles_deg, *curve, line=cut.start.line)
        worst_db[cut.co_polar] = np.maximum(levels_db, worst_db.get(cut.co_polar, -np.inf))
    co_db, cross_db = worst_db[True], worst_db.get(False)
    # Levels far from 0 dB on the axis are not in the stated unit, or are attenuations.
    if abs(co_db[0]) > 3 or max(levels.max() for levels in worst_db.values()) > 3:
        raise NsmaError(Fault.NO_PEAK)

    def relative(levels_db: Floats) -> tuple[float, ...]:
        return tuple(np.minimum(levels_db - co_db[0], 0).round(2).tolist())

    return Pattern(
        tuple(angles_deg.tolist()),
        relative(co_db),
        None if cross_db is None else relative(cross_db),
    )


def _curve(cut: _Cut, unit: str, gain_dbi: float) -> tuple[Floats, Floats]:
    """Rising angles, and levels in dB relative to the antenna's gain."""
    points = cut.points if cut.points[0][0] <= cut.points[-1][0] else cut.points[::-1]
    angles_deg, levels = np.array(sorted(dict.fromkeys(points), key=lambda point: point[0])).T
    # An envelope draws a step as two levels at one angle.
    angles_deg[1:] += _STEP_DEG * (np.diff(angles_deg) == 0)
    if unit == "LIN":
        return angles_deg, 20 * np.log10(np.maximum(levels, 1e-6))
    return angles_deg, levels if unit == "DBR" else levels + _DBI_OVER[unit] - gain_dbi


def _both_sides(off_axis_deg: Floats, angles_deg: Floats, levels_db: Floats, line: int) -> Floats:
    sides_deg = [off_axis_deg, -off_axis_deg, 360 - off_axis_deg]
    worst_db = np.interp(sides_deg, angles_deg, levels_db, left=-np.inf, right=-np.inf).max(axis=0)
    given = np.isfinite(worst_db)
    if not (given[off_axis_deg <= 1].any() and given[off_axis_deg >= 175].any()):
        raise NsmaError(Fault.PARTIAL_CUT, line)
    return np.interp(off_axis_deg, off_axis_deg[given], worst_db[given])
