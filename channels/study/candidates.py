"""Which channels a radio system can have: each candidate's standing, and the best sets."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict

from channels.choices import Arrangement, Polarisation
from channels.design import LinkDesign
from channels.rules.findings import Finding, Problem
from channels.study import levels
from channels.study.context import Context
from channels.study.proposals import Proposer
from channels.study.results import Candidate, Case, ChannelStudy, references_of
from channels.study.snapshot import Snapshot
from channels.study.surroundings import Surroundings, positions_of
from channels.study.trial import Option, Trial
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
    """Study carriers to add to one of the design's systems. Its present carriers stay.

    Their power counts towards a proposal unless `add_present` is off. `HV` asks for dual-polarised
    candidates; `H` or `V` narrows only the proposals.
    """
    if len(positions_of(design)) < 2:
        raise ValueError("Channels are found for a hop with both its ends.")
    read = snapshot or Snapshot()

    def study() -> ChannelStudy:
        trial = Trial(
            design,
            system,
            Surroundings(context, read, positions_of(design)),
            dual_polarised=polarisation == Polarisation.HV,
            add_present=add_present,
        )
        candidates = _candidates(trial)
        proposer = Proposer(trial, carriers, polarisation) if candidates else None
        proposals = proposer.free() if proposer else ()
        return ChannelStudy(
            candidates=tuple(each for each in candidates if not each.auxiliary),
            auxiliaries=tuple(each for each in candidates if each.auxiliary),
            proposals=proposals,
            nearest_misses=proposer.nearest_misses() if proposer and not proposals else (),
            coverage=trial.impact.coverage(),
        )

    return read.consistently(study)


def _candidates(trial: Trial) -> list[Candidate]:
    impact, rule_set = trial.impact, trial.rule_set
    worst_entries = impact.worst_of_each_carrier(CASES_PER_CANDIDATE)
    cases = defaultdict(list)
    for index, case in zip(impact.carrier[worst_entries], impact.cases(worst_entries), strict=True):
        cases[index].append(case)
    free_main = next(
        (
            option
            for option, worst in zip(trial.options, trial.worst, strict=False)
            if option.pair.arrangement == Arrangement.MAIN and not option.pair.auxiliary
            if not levels.is_over(worst, rule_set)
        ),
        None,
    )
    of_direction = {go_from: tuple(_direction_findings(trial, go_from)) for go_from in Side}
    return [
        Candidate(
            **asdict(option.channel),
            **levels.rating(trial.worst[index], rule_set),
            provisional=bool(impact.provisional_carriers[index]),
            go_from=option.go_from,
            findings=(
                *_blocking(trial, index, cases[index]),
                *of_direction[option.go_from],
                *_arrangement_findings(trial, option, free_main),
            ),
            cases=tuple(cases[index]),
        )
        for index, option in enumerate(trial.options)
    ]


def _blocking(trial: Trial, index: int, cases: Sequence[Case]) -> Iterator[Finding]:
    limit_db = trial.rule_set.max_i_n_db
    if levels.is_over(trial.worst[index], trial.rule_set):
        over = [case for case in cases if case.i_n_db > limit_db] or cases
        yield Finding.of(
            Problem.BLOCKED,
            trial.options[index].carrier,
            i_n_db=levels.level_db(trial.worst[index]),
            limit_db=limit_db,
            links=references_of(case.other.party for case in over),
        )


def _direction_findings(trial: Trial, go_from: Side) -> Iterator[Finding]:
    for side in Side:
        if parties := [each.party for each in trial.high_low[go_from] if each.side == side]:
            yield Finding.of(Problem.HIGH_LOW, side=side, links=references_of(parties))
    if trial.against_present(go_from):
        yield Finding.of(Problem.MIXED_DIRECTIONS)


def _arrangement_findings(
    trial: Trial, option: Option, free_main: Option | None
) -> Iterator[Finding]:
    if not trial.rule_set.follows_04_79 or trial.offer.prefers(option.pair):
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
