"""Edits that concern several hops of a project at once."""

from dataclasses import replace

from channels.catalogue import Catalogue
from channels.design import End, LinkDesign, RadioSystem
from channels.engineering.budget import link_budget, with_least_power
from channels.models import RuleSet
from channels.study import RouteHop, propose_route
from projects.assessment import ProjectStudy
from projects.filing.band import can_study
from projects.models import Project
from projects.working_copy import ProjectDesign, ProjectLink
from stations.choices import Side
from stations.terrain import current_terrain


def with_next_hop(project: ProjectDesign) -> ProjectDesign:
    """A hop that starts where the last one ends, with the same antennas and radios."""
    designs = [link.design for link in project.links if not link.carried]
    last = designs[-1] if designs else LinkDesign()
    hop = LinkDesign(
        a=replace(last.b, station_id=None, azimuth_deg=None),
        b=End(antenna_id=last.b.antenna_id, gain_dbi=last.b.gain_dbi, loss_db=last.b.loss_db),
        systems=tuple(RadioSystem(equipment=system.equipment) for system in last.systems),
        service=last.service,
    )
    return project.with_link(ProjectLink(key=project.next_key, design=hop))


def sharing(project: ProjectDesign, link: ProjectLink, side: Side) -> list[tuple[int, Side]]:
    """The ends of the project's other new links that stand on this end's site."""
    site = _site(link.design.end(side))
    return [
        (other.key, other_side)
        for other in project.links
        for other_side in Side
        if other.key != link.key
        and not other.link_id
        and site != _site(End())
        and site == _site(other.design.end(other_side))
    ]


def with_site(project: ProjectDesign, key: int, side: Side, site: End) -> ProjectDesign:
    link = next(link for link in project.links if link.key == key)
    end = replace(
        link.design.end(side), name=site.name, lat=site.lat, lon=site.lon, ground_m=site.ground_m
    )
    return project.with_link(replace(link, design=with_end(link.design, side, end)))


def with_end(design: LinkDesign, side: Side, end: End) -> LinkDesign:
    return replace(design, a=end) if side == Side.A else replace(design, b=end)


def equipped_like(project: ProjectDesign, model: LinkDesign) -> ProjectDesign:
    """New hops that have no antenna or no radio take the model's. What they state stays."""
    for link in project.links:
        if link.link_id:
            continue
        design = link.design
        for side in Side:
            end, like = design.end(side), model.end(side)
            if end.antenna_id is None:
                end = replace(end, antenna_id=like.antenna_id, gain_dbi=like.gain_dbi)
                design = with_end(design, side, end)
        if len(design.systems) <= 1 and model.systems:
            system = design.systems[0] if design.systems else RadioSystem()
            design = replace(design, systems=(_with_radio_of(model.systems[0], system),))
        project = project.with_link(replace(link, design=design))
    return project


def without_new_channels(project: ProjectDesign) -> ProjectDesign:
    """Licensed and reserved channels stay."""
    for link in project.links:
        if not (link.link_id or link.reservation_id):
            systems = tuple(replace(system, carriers=()) for system in link.design.systems)
            project = project.with_link(replace(link, design=replace(link.design, systems=systems)))
    return project


def with_least_powers(project: ProjectDesign, rule_set: RuleSet) -> ProjectDesign:
    terrain = current_terrain()
    for link in project.links:
        budget = link_budget(
            link.design,
            target_percent=rule_set.availability_percent,
            catalogue=Catalogue.used_by(link.design),
            terrain=terrain,
        )
        if budget and not link.link_id:
            project = project.with_link(replace(link, design=with_least_power(link.design, budget)))
    return project


def with_proposals(draft: Project, project: ProjectDesign, carriers: int) -> ProjectDesign:
    """Channels for the hops that have none, chosen together."""
    study = ProjectStudy(draft, project)
    wanting = [
        (link, RouteHop(study.name(link), link.design, system=empty[0], carriers=carriers))
        for link in project.links
        if can_study(link.design)
        and (empty := [n for n, system in enumerate(link.design.systems) if not system.carriers])
    ]
    if not wanting:
        return project
    context = study.context(wanting[0][0])
    names = {hop.reference for _, hop in wanting}
    staying = tuple(other for other in context.other_links if other.reference not in names)
    proposals = propose_route([hop for _, hop in wanting], replace(context, other_links=staying))
    for (link, hop), proposal in zip(wanting, proposals, strict=True):
        if proposal:
            design = link.design.with_carriers(hop.system, proposal.chosen)
            project = project.with_link(replace(link, design=design))
    return project


def _with_radio_of(model: RadioSystem, system: RadioSystem) -> RadioSystem:
    own, like = system.equipment, model.equipment
    if own.radio_id is not None:
        return system
    equipment = replace(
        like,
        a_power_dbm=like.a_power_dbm if own.a_power_dbm is None else own.a_power_dbm,
        b_power_dbm=like.b_power_dbm if own.b_power_dbm is None else own.b_power_dbm,
    )
    return replace(system, equipment=equipment)


def _site(end: End) -> tuple[str, float | None, float | None]:
    return end.name, end.lat, end.lon
