"""Which channels a radio system can have: each candidate's rating, and the best sets."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from channels.choices import Arrangement, Polarisation
from channels.design import LinkDesign
from channels.rules.findings import Finding, Problem
from channels.study import levels
from channels.study.context import Context
from channels.study.doubts import EntryDoubts, summary
from channels.study.proposals import Proposer
from channels.study.proposals.trial import Option, Trial
from channels.study.results import Blocks, Candidate, Case, ChannelStudy, references_of
from channels.study.surroundings import Surroundings
from channels.study.surroundings.snapshot import Snapshot
from channels.study.working import cases_of
from stations.choices import Side, System

CASES_PER_CANDIDATE = 5


def find_channels(
    design: LinkDesign,
    context: Context,
    *,
    system: int = 0,
    carriers: int = 1,
    polarisation: Polarisation | None = None,
    add_present: bool = True,
    snapshot: Snapshot | None = None,
) -> ChannelStudy:
    """Study the carriers that could be added to one of the design's systems.

    The design's present carriers stay, and their power counts towards each candidate and proposal
    unless `add_present` is off. `HV` asks for dual-polarised candidates; `H` or `V` narrows only
    the proposals.
    """
    if len(design.positions) < 2:
        raise ValueError("Channels are found for a hop with both its ends.")
    register = snapshot or Snapshot()

    def study() -> ChannelStudy:
        trial = Trial(
            design,
            system,
            Surroundings(context, register, design.positions),
            dual_polarised=polarisation == Polarisation.HV,
            add_present=add_present,
        )
        doubts = EntryDoubts.of(trial.impact.exposures, trial.impact.own, trial.impact.around)
        candidates = _candidates(trial, doubts)
        proposer = Proposer(trial, carriers, polarisation)
        proposals = proposer.free()
        return ChannelStudy(
            candidates=tuple(each for each in candidates if not each.auxiliary),
            auxiliaries=tuple(each for each in candidates if each.auxiliary),
            proposals=proposals,
            nearest_misses=() if proposals else proposer.nearest_misses(),
            coverage=trial.impact.coverage(_blocks(trial, doubts, candidates)),
        )

    return register.consistently(study)


def _candidates(trial: Trial, doubts: EntryDoubts) -> list[Candidate]:
    rests_on = doubts.behind_blocks(trial.worst_of)
    cases = _strongest_cases(trial)
    free_main = _first_free_main(trial)
    candidates = []
    for index, option in enumerate(trial.options):
        findings = [
            *_blocked_findings(trial, index, cases[index]),
            *_direction_findings(trial, index),
            *_arrangement_findings(trial, option, free_main),
        ]
        candidates.append(
            Candidate(
                **vars(option.channel),
                **trial.rating(index),
                provisional=bool(trial.impact.provisional_carriers[index]),
                go_from=option.go_from,
                findings=tuple(findings),
                cases=tuple(cases[index]),
                rests_on=rests_on[index],
            )
        )
    return candidates


def _blocks(trial: Trial, doubts: EntryDoubts, candidates: list[Candidate]) -> Blocks | None:
    blocked = [i for i, each in enumerate(candidates) if not (each.free or each.auxiliary)]
    rests_on = [candidates[index].rests_on for index in blocked]
    return summary(trial.impact, doubts, rests_on, np.isin(trial.impact.carrier, blocked))


def _strongest_cases(trial: Trial) -> defaultdict[int, list[Case]]:
    """By option, its few strongest cases."""
    impact = trial.impact
    entries = impact.strongest_of_each_carrier(CASES_PER_CANDIDATE)
    cases = defaultdict(list)
    for index, case in zip(impact.carrier[entries], cases_of(impact, entries), strict=True):
        cases[index].append(case)
    return cases


def _first_free_main(trial: Trial) -> Option | None:
    for index, option in enumerate(trial.options):
        is_main = option.pair.arrangement == Arrangement.MAIN and not option.pair.auxiliary
        if is_main and trial.is_free(index):
            return option
    return None


def _blocked_findings(trial: Trial, index: int, cases: Sequence[Case]) -> Iterator[Finding]:
    limit_db, carrier = trial.rule_set.max_i_n_db, trial.options[index].carrier
    if levels.is_over(trial.worst[index], trial.rule_set):
        at_links = [case for case in cases if not case.earth_station]
        # Where only their sum is over the limit, all of them are named.
        to_blame = [case for case in at_links if case.i_n_db > limit_db] or at_links
        yield Finding.of(
            Problem.BLOCKED,
            carrier,
            i_n_db=levels.level_db(trial.worst[index]),
            limit_db=limit_db,
            links=references_of(case.other.party for case in to_blame),
        )
    harmed = [case for case in cases if case.earth_station and case.level_db > limit_db]
    if harmed:
        yield Finding.of(
            Problem.BLOCKED_BY_EARTH_STATION,
            carrier,
            excess_db=harmed[0].level_db - limit_db,
            stations=references_of(case.other.party for case in harmed),
        )


def _direction_findings(trial: Trial, index: int) -> Iterator[Finding]:
    for side in Side:
        parties = [breach.party for breach in trial.high_low[index] if breach.side == side]
        if parties:
            yield Finding.of(Problem.HIGH_LOW, side=side, links=references_of(parties))
    if trial.opposes_present_carriers(trial.options[index].go_from):
        yield Finding.of(Problem.MIXED_DIRECTIONS)


def _arrangement_findings(
    trial: Trial, option: Option, free_main: Option | None
) -> Iterator[Finding]:
    if not trial.rule_set.clauses.prescribes_arrangements or trial.offer.prefers(option.pair):
        return
    if trial.equipment.system == System.DIGITAL:
        yield Finding.of(Problem.DIGITAL_AMONG_ANALOG, option.carrier)
    elif free_main and not option.pair.auxiliary:
        yield Finding.of(
            Problem.INTERLEAVED_NEEDLESSLY,
            option.carrier,
            go_mhz=free_main.pair.go_mhz,
            return_mhz=free_main.pair.return_mhz,
        )
