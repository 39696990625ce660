"""Edits that concern several hops of a project at once. Each returns the edited project."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from channels.catalogue import Catalogue
from channels.choices import Polarisation
from channels.design import End, LinkDesign, RadioSystem
from channels.engineering.budget import LinkBudget, link_budget, with_least_power
from channels.models import RuleSet
from channels.study import RouteHop, propose_route
from projects.assessment import ProjectStudy
from projects.filing.channel_picker.wish import can_study
from projects.models import Project
from projects.relocation import placed_at
from projects.working_copy import ProjectDesign, ProjectLink
from stations.choices import Side
from stations.terrain import current_terrain


def with_next_hop(project: ProjectDesign) -> ProjectDesign:
    """Add a hop that starts where the last one ends, with the same antennas and radios."""
    last = LinkDesign()
    for link in project.links:
        if not link.carried:
            last = link.design
    hop = LinkDesign(
        a=replace(last.b, station_id=None, azimuth_deg=None),
        b=End(antenna_id=last.b.antenna_id, gain_dbi=last.b.gain_dbi, loss_db=last.b.loss_db),
        systems=tuple(RadioSystem(equipment=system.equipment) for system in last.systems),
        service=last.service,
    )
    return project.with_link(ProjectLink(key=project.next_key, design=hop))


def ends_sharing_site(
    project: ProjectDesign, link: ProjectLink, side: Side
) -> list[tuple[int, Side]]:
    """The ends of the project's other new links that stand on this end's site, by link key."""
    end = link.design.end(side)
    is_blank = _is_same_site(end, End())
    if is_blank:
        return []
    sharing = []
    for other in project.links:
        if other.key == link.key or other.link_id:
            continue
        for other_side in Side:
            if _is_same_site(end, other.design.end(other_side)):
                sharing.append((other.key, other_side))
    return sharing


def with_site(project: ProjectDesign, key: int, side: Side, site: End) -> ProjectDesign:
    """Move one end of one link to a site. It keeps its antenna."""
    for link in project.links:
        if link.key == key:
            moved_end = placed_at(link.design.end(side), site)
            project = project.with_link_design(link, link.design.with_end(side, moved_end))
    return project


def equipped_like(project: ProjectDesign, example: LinkDesign) -> ProjectDesign:
    """Give the example's antennas and radio to every new hop that has none."""
    for link in project.links:
        if not link.link_id:
            design = _with_antennas_of(example, link.design)
            design = _with_radio_of(example, design)
            project = project.with_link_design(link, design)
    return project


def without_new_channels(project: ProjectDesign) -> ProjectDesign:
    """Clear the carriers of every hop that is neither licensed nor reserved."""
    for link in project.links:
        if link.link_id or link.reservation_id:
            continue
        design = link.design
        for index in range(len(design.systems)):
            design = design.with_carriers(index, ())
        project = project.with_link_design(link, design)
    return project


def with_least_powers(project: ProjectDesign, rule_set: RuleSet) -> ProjectDesign:
    """Set every new hop to the least power that meets the availability target."""
    for link, budget in _budgets_of_new_hops(project, rule_set):
        project = project.with_link_design(link, with_least_power(link.design, budget))
    return project


def under_target(project: ProjectDesign, rule_set: RuleSet) -> list[ProjectLink]:
    """The new hops that miss the availability target."""
    budgets = _budgets_of_new_hops(project, rule_set)
    return [link for link, budget in budgets if budget.meets_target is False]


def awaiting_channels(project: ProjectDesign) -> list[tuple[ProjectLink, int]]:
    """Each hop that can be given channels, with the index of its first system that has none."""
    awaiting = []
    for link in project.links:
        system_index = _first_system_without_carriers(link.design)
        if system_index is not None and can_study(link.design):
            awaiting.append((link, system_index))
    return awaiting


class WantedCarriers(NamedTuple):
    """So many more carriers for one system of one link."""

    key: int
    system: int
    carriers: int
    polarisation: Polarisation | None = None


def with_proposals(
    draft: Project,
    project: ProjectDesign,
    carriers: int,
    show_percent: Callable[[int], None] | None = None,
) -> ProjectDesign:
    """Give channels to the hops that have none, chosen together so that they suit each other."""
    awaiting = awaiting_channels(project)
    wanted = [WantedCarriers(link.key, system, carriers) for link, system in awaiting]
    return with_carriers(draft, project, wanted, show_percent)


def with_carriers(
    draft: Project,
    project: ProjectDesign,
    wanted: Sequence[WantedCarriers],
    show_percent: Callable[[int], None] | None = None,
) -> ProjectDesign:
    """Add the carriers that are wanted, on each hop where they are free."""
    study = ProjectStudy(draft, project)
    by_key = {link.key: link for link in project.links}
    links, hops = [], []
    for key, system, carriers, polarisation in wanted:
        link = by_key[key]
        links.append(link)
        hops.append(RouteHop(study.name(link), link.design, system, carriers, polarisation))
    if not hops:
        return project

    # The route's search counts its own hops, so the context keeps only the project's other links.
    context = study.context(links[0])
    hop_names = {hop.reference for hop in hops}
    other_links = tuple(other for other in context.other_links if other.reference not in hop_names)
    context = replace(context, other_links=other_links)
    choices_made = count(1)

    def after_each_hop() -> None:
        if show_percent:  # The search may go along the route twice, once in each direction.
            show_percent(min(100 * next(choices_made) // (2 * len(hops)), 99))

    proposals = propose_route(hops, context, snapshot=study.snapshot, after_each_hop=after_each_hop)

    for link, hop, proposal in zip(links, hops, proposals, strict=True):
        if proposal:
            design = link.design.with_carriers(hop.system, proposal.chosen)
            project = project.with_link_design(link, design)
    return project


def _budgets_of_new_hops(
    project: ProjectDesign, rule_set: RuleSet
) -> Iterator[tuple[ProjectLink, LinkBudget]]:
    terrain = current_terrain()
    for link in project.links:
        if link.link_id:
            continue
        budget = link_budget(
            link.design,
            target_percent=rule_set.availability_percent,
            catalogue=Catalogue.used_by(link.design),
            terrain=terrain,
        )
        if budget:
            yield link, budget


def _first_system_without_carriers(design: LinkDesign) -> int | None:
    for index, system in enumerate(design.systems):
        if not system.carriers:
            return index
    return None


def _with_antennas_of(example: LinkDesign, design: LinkDesign) -> LinkDesign:
    for side in Side:
        end, example_end = design.end(side), example.end(side)
        if end.antenna_id is None:
            end = replace(end, antenna_id=example_end.antenna_id, gain_dbi=example_end.gain_dbi)
            design = design.with_end(side, end)
    return design


def _with_radio_of(example: LinkDesign, design: LinkDesign) -> LinkDesign:
    """Give the example's first radio to a design of one system. Its stated powers stay."""
    if len(design.systems) > 1 or not example.systems:
        return design
    system = design.systems[0] if design.systems else RadioSystem()
    own = system.equipment
    if own.radio_id is not None:
        return design
    equipment = example.systems[0].equipment
    if own.a_power_dbm is not None:
        equipment = replace(equipment, a_power_dbm=own.a_power_dbm)
    if own.b_power_dbm is not None:
        equipment = replace(equipment, b_power_dbm=own.b_power_dbm)
    return replace(design, systems=(replace(system, equipment=equipment),))


def _is_same_site(end: End, other: End) -> bool:
    return (end.name, end.lat, end.lon) == (other.name, other.lat, other.lon)
