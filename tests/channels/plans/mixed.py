"""A fictional plan of several widths."""

from channels.models import ChannelPair, RuleSet

# The first go channel, the step and the count, by width. Those of 80 MHz overlap each other.
RUNS = {28: (10_723, 28, 16), 40: (10_715, 40, 12), 56: (10_737, 56, 8), 80: (10_745, 40, 11)}


def four_widths(**values):
    pairs = []
    for width_mhz, (first_mhz, step_mhz, count) in RUNS.items():
        for step in range(count):
            go_mhz = first_mhz + step * step_mhz
            pairs.append(
                ChannelPair(
                    number=step + 1, go_mhz=go_mhz, return_mhz=go_mhz + 530, width_mhz=width_mhz
                )
            )
    rule_set = RuleSet(slug="mixed", name="Mixed", state=RuleSet.State.OPEN, **values)
    rule_set.save_with(pairs, [])
    return rule_set
