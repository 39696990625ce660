"""What each carrier of a design causes and suffers, with the working of every entry."""

from collections import Counter
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from channels.design import LinkDesign
from channels.models import Claim
from channels.study.context import Kind
from channels.study.results import Case, CaseEnd, Coverage, Direction, HighLowBreach, Party
from channels.study.rows import POLARISATIONS, Rows, named
from channels.study.surroundings import Surroundings
from radio.arrays import Flags, Floats, Integers
from radio.band import in_upper_half
from radio.interference import Entries
from radio.paths import PathModel
from stations.choices import Side


class Impact:
    """Carriers are numbered as the design yields them; `own` has them all for A, then for B."""

    def __init__(self, design: LinkDesign, around: Surroundings, *, before: bool = False) -> None:
        self.design, self.around = design, around
        self.carrier_count = sum(1 for _ in design.carriers())
        self.own = around.rows_of([(Claim(pk=0, kind=Kind.OWN, reference=""), design)])
        counted = around.counted_before if before else around.counted

        self._exposures, parts = [], [Entries.none()]
        for first in range(0, len(self.own), self.carrier_count or 1):
            end = self.own[first : first + self.carrier_count]
            exposure = around.environment.exposure(end, counted)
            self._exposures.append(exposure)
            parts.append(replace(exposure.entries, own=exposure.entries.own + first))
        self.entries = entries = Entries.join(parts)
        self.carrier: Integers = entries.own % (self.carrier_count or 1)

        # I/N as ratios: at each own row, and by carrier at each receiver that any of them reaches.
        caused, i_n = entries.caused, entries.i_n
        self.suffered: Floats = np.zeros(len(self.own))
        np.add.at(self.suffered, entries.own[~caused], i_n[~caused])
        self.receivers, column = np.unique(entries.other[caused], return_inverse=True)
        self.caused: Floats = np.zeros((self.carrier_count, len(self.receivers)))
        np.add.at(self.caused, (self.carrier[caused], column), i_n[caused])

    @cached_property
    def worst_suffered(self) -> Floats:
        """By carrier, at the worse of its receivers."""
        return self.suffered.reshape(-1, self.carrier_count).max(axis=0)

    @cached_property
    def provisional(self) -> Flags:
        """By entry: some value in it is assumed."""
        entries = self.entries
        own = self.own.assumed(entries.own, transmitting=entries.caused)
        other = self.around.rows.assumed(entries.other, transmitting=~entries.caused)
        return (own | other).sum(axis=1) > 0

    @cached_property
    def provisional_carriers(self) -> Flags:
        found = self.own.unknown.sum(axis=1).reshape(-1, self.carrier_count or 1).sum(axis=0) > 0
        found[self.carrier[self.provisional]] = True
        return found

    def worst_of_each_carrier(self, most: int) -> Integers:
        """Indices of entries, by carrier and then worst first."""
        order = np.lexsort((-self.entries.i_n_db, self.carrier))
        carriers = self.carrier[order]
        return order[np.arange(len(order)) - np.searchsorted(carriers, carriers) < most]

    def cases(self, which: Integers) -> list[Case]:
        entries = self.entries[which]
        own, other = self.own[entries.own], self.around.rows[entries.other]
        caused = entries.caused
        mine = self._ends(own, caused, entries.own_off_axis_deg, entries.own_gains_dbi)
        theirs = self._ends(other, ~caused, entries.other_off_axis_deg, entries.other_gains_dbi)
        figures = _rounded(
            power_dbm=np.where(caused, own.power_dbm, other.power_dbm),
            line_loss_db=own.loss_db + other.loss_db,
            coupling_db=entries.coupling_db,
            path_loss_db=entries.path_loss_db,
            rejection_db=entries.rejection_db,
            interference_dbm=entries.i_n_db + entries.noise_dbm,
            noise_dbm=entries.noise_dbm,
            i_n_db=entries.i_n_db,
        )
        losses = [self._exposures[row // self.carrier_count].losses for row in entries.own]
        return [
            Case(
                direction=Direction.CAUSED if caused[i] else Direction.SUFFERED,
                transmitter=mine[i] if caused[i] else theirs[i],
                receiver=theirs[i] if caused[i] else mine[i],
                distance_km=round(float(entries.distance_km[i]), 3),
                shared_site=bool(entries.distance_km[i] < self._shared_site_km),
                path_model=PathModel(losses[i].models[entries.path[i]]),
                co_polar=bool(entries.co_polar[i]),
                **figures[i],
            )
            for i in range(len(entries))
        ]

    def neighbours_on_site(self, side: Side) -> list[tuple[bool, Party]]:
        """Each other link's transmitters on the site of an end, and whether they are high."""
        if (position := self.design.end(side).position) is None:
            return []
        rows = self.around.rows.within(*position, self._shared_site_km)
        sharing = self.around.rows[rows[self.around.counted[rows]]]
        halves = map(in_upper_half, sharing.tx_mhz.tolist())
        return list(dict.fromkeys(zip(halves, self.around.parties(sharing), strict=True)))

    def high_low_breaches(self, side: Side, upper: bool) -> list[HighLowBreach]:
        return [
            HighLowBreach(side=side, half="upper" if upper else "lower", party=party)
            for their_upper, party in self.neighbours_on_site(side)
            if their_upper != upper
        ]

    def coverage(self) -> Coverage:
        models: Counter[str] = Counter()
        missing: set[str] = set()
        for exposure in self._exposures:
            used = np.unique(exposure.entries.path)
            models.update(exposure.losses.models[used].tolist())
            missing.update(exposure.losses.missing_tiles(used))
        rule_set = self.around.rule_set
        with_terrain = models[PathModel.TERRAIN] + models[PathModel.PARTIAL_TERRAIN] > 0
        return Coverage(
            limit_db=rule_set.max_i_n_db,
            floor_db=rule_set.floor_i_n_db,
            assumed=named(self.own.unknown.sum(axis=0) > 0),
            paths={model: models[model] for model in PathModel if models[model]},
            missing_tiles=tuple(sorted(missing)),
            generated_terrain=with_terrain and self.around.snapshot.terrain.generated,
            shared_site=any(self.neighbours_on_site(side) for side in Side),
        )

    @property
    def _shared_site_km(self) -> float:
        return self.around.environment.criterion.shared_site_km

    def _ends(
        self, rows: Rows, transmitting: Flags, off_axis_deg: Floats, gains_dbi: Floats
    ) -> list[CaseEnd]:
        assumed = rows.assumed(slice(None), transmitting=transmitting).tolist()
        figures = _rounded(
            loss_db=rows.loss_db,
            off_axis_deg=off_axis_deg,
            gain_dbi=gains_dbi[:, 0],
            cross_polar_gain_dbi=gains_dbi[:, 1],
        )
        frequencies_mhz = np.where(transmitting, rows.tx_mhz, rows.rx_mhz).tolist()
        return [
            CaseEnd(
                party=party,
                frequency_mhz=frequencies_mhz[i],
                bandwidth_mhz=float(rows.bandwidth_mhz[i]),
                polarisation=POLARISATIONS[rows.polarisation[i]],
                makers_pattern=rows.antenna[i] in self.around.environment.patterns,
                assumed=named(assumed[i]),
                **figures[i],
            )
            for i, party in enumerate(self.around.parties(rows))
        ]


def _rounded(**columns: Floats) -> list[dict[str, Any]]:
    rows = (np.column_stack(list(columns.values())).round(2) + 0.0).tolist()  # never −0.0
    return [dict(zip(columns, row, strict=True)) for row in rows]
