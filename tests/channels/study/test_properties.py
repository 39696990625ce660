from dataclasses import replace

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from channels.study import OtherLink, find_channels
from stations.choices import Side
from tests.builders import ANALOG, NORTH, SOUTH, hop
from tests.channels.study.scenes import crowd

seeds = st.integers(0, 10**6)
quickly = settings(max_examples=10, suppress_health_check=list(HealthCheck))


def among(context, seed):
    return replace(context, field_emitters=tuple(OtherLink("E", each) for each in crowd(seed)))


def design(a_power_dbm=20.0):
    a, b = replace(SOUTH, ground_m=700, gain_dbi=48.5), replace(NORTH, ground_m=620)
    return hop(a=a, b=b, equipment=replace(ANALOG, a_power_dbm=a_power_dbm))


def levels_db(study):
    return {
        (c.go_mhz, c.polarisation, c.go_from): -99 if c.worst_i_n_db is None else c.worst_i_n_db
        for c in study.candidates
    }


@quickly
@given(seeds, st.floats(0, 30), st.floats(0, 20))
def test_more_power_never_frees_a_channel(context, seed, power_dbm, more_db):
    soft, loud = (
        levels_db(find_channels(design(each), among(context, seed)))
        for each in (power_dbm, power_dbm + more_db)
    )
    assert max(soft.values()) > -26
    assert all(loud[candidate] >= soft[candidate] for candidate in soft)


@quickly
@given(seeds)
def test_swapping_the_ends_mirrors_the_result(context, seed):
    straight = levels_db(find_channels(design(27), among(context, seed)))
    swapped = levels_db(find_channels(design(27).mirrored(), among(context, seed)))
    mirrored = {(mhz, pol, Side(side).other): db for (mhz, pol, side), db in swapped.items()}
    assert mirrored == pytest.approx(straight)
