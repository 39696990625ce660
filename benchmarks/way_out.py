"""Assessing a link and finding its way out, in the crowded region of the study's benchmark."""

from dataclasses import replace

from django.utils import timezone

from benchmarks.study import LINKS, A, B, build, in_a_child, median_seconds
from channels.design import End, Equipment, LinkDesign, RadioSystem
from channels.engineering.way_out import ways_out
from channels.models import RuleSet
from channels.rules.assessment import assess, assess_draft
from channels.study import Context, find_channels
from radio import paths
from stations.choices import System
from stations.models import Antenna, Radio

TARGET_SECONDS = 5


def main() -> None:
    paths.warm_up()
    in_a_child(build)
    for gain_dbi in (42, 44, 46.4, 48.5):
        Antenna.objects.create(model=f"{gain_dbi} dBi", gain_dbi=gain_dbi, homologation="0" * 12)
    radio = Radio.objects.create(
        system=System.ANALOG,
        bandwidth_mhz=20,
        min_power_dbm=0,
        max_power_dbm=33,
        threshold_dbm=-75,
    )
    equipment = Equipment(
        system=System.ANALOG, radio_id=radio.pk, bandwidth_mhz=20, a_power_dbm=30, b_power_dbm=30
    )
    system = RadioSystem(equipment=equipment)
    design = LinkDesign(a=End(**A), b=End(**B), systems=(system,))
    rule_set, day = RuleSet.objects.default(), timezone.localdate()
    context = Context(rule_set=rule_set)
    worst = max(find_channels(design, context).candidates, key=lambda c: c.worst_i_n_db or 0)
    blocked = replace(design, systems=(replace(system, carriers=(worst.carrier,)),))

    print(f"Among {LINKS:,} links (target for a way out: at most {TARGET_SECONDS} s)")
    for name, work in {
        "findings while typing": lambda: assess_draft(blocked, rule_set=rule_set, day=day),
        "a full assessment": lambda: assess(blocked, context=context, day=day),
        "a way out for the worst channel": lambda: ways_out(blocked, context=context, day=day),
        "a way out for any 12 pairs": lambda: ways_out(
            design, context=context, day=day, carriers=12
        ),
    }.items():
        print(f"  {name}: {median_seconds(work):.3f} s")
