"""A station that moves carries every link on it (2.3.1 c).

A station moves when an end of a licensed link keeps that station and takes another position.
Any other end follows the station that it names, or else becomes a station of its own.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from django.db.models import QuerySet

from channels.design import End, LinkDesign
from channels.register import design_of
from projects.models import Project
from projects.workflow.particulars import with_true_particulars
from projects.working_copy import ProjectDesign, ProjectLink
from stations.choices import Side
from stations.ground import is_same_ground
from stations.models import Link, LinkVersion, Station

Licences = Mapping[int, LinkDesign]  # by link id
Moves = dict[int | None, End]  # the new site of each station that moves, by station id


@dataclass(frozen=True)
class _StationEnd:
    """An end of a changed link that keeps the station of its licence."""

    side: Side
    end: End
    licensed_end: End

    @property
    def has_moved(self) -> bool:
        return self.end.position != self.licensed_end.position


def licences_of(link_ids: Iterable[int | None]) -> dict[int, LinkDesign]:
    """The current design of each of these links that is licensed, by link id."""
    wanted_ids = set(link_ids) - {None}
    if not wanted_ids:
        return {}
    versions = LinkVersion.objects.current().filter(link__in=wanted_ids)
    return {version.link_id: design_of(version) for version in versions.with_design()}


def licence_of(link: ProjectLink, licences: Licences) -> LinkDesign | None:
    if link.link_id is None:
        return None
    return licences.get(link.link_id)


def carry(project: Project, design: ProjectDesign) -> ProjectDesign:
    """The design about to be saved, with all that stands on a moving station moved with it.

    The operator's other links on that station join the project as carried links, and leave it
    again when the station moves back.
    """
    licences = licences_of(link.link_id for link in design.links)
    design = _on_their_own_ground(design, project.design, licences)
    design, moves = _moves_after_edit(design, project.design, licences)

    for link_id, licensed in _links_to_carry(project, design, moves).items():
        licences[link_id] = licensed
        carried = ProjectLink(key=design.next_key, design=licensed, link_id=link_id, carried=True)
        design = design.with_link(carried)

    links = []
    for link in design.links:
        licensed_design = licence_of(link, licences)
        link = _following_stations(link, moves, licensed_design)
        link = replace(link, design=with_true_particulars(link.design, licensed_design))
        has_nothing_to_change = licensed_design is None or link.design == licensed_design
        if not (link.carried and has_nothing_to_change):
            links.append(link)
    return without_strays(project, replace(design, links=tuple(links)), licences)


def left_behind(design: ProjectDesign, licences: Licences) -> list[Link]:
    """The licensed links that stand on a moving station, but are not in the project."""
    return list(_other_links_on(_moves(design, licences), design).order_by("reference"))


def without_strays(project: Project, design: ProjectDesign, licences: Licences) -> ProjectDesign:
    """Detach each end from a station that is elsewhere, or is another holder's.

    Otherwise an approval would move that station.
    """
    positions = _station_positions(project, design, licences)
    for link in design.links:
        licensed_sides = {kept.side for kept in _ends_on_licensed_stations(link, licences)}
        link_design = link.design
        for side in Side:
            end = link_design.end(side)
            is_stray = end.position is not None and positions.get(end.station_id) != end.position
            if is_stray and side not in licensed_sides:
                link_design = link_design.with_end(side, replace(end, station_id=None))
        design = design.with_link_design(link, link_design)
    return design


def placed_at(end: End, site: End) -> End:
    """The end with the name, position and ground of another site. It keeps its antenna."""
    return replace(end, name=site.name, lat=site.lat, lon=site.lon, ground_m=site.ground_m)


def on_its_own_ground(end: End, was: End, licensed: End) -> End:
    """The end without a ground altitude that was declared for the place which it has just left.

    The terrain then gives the new place's. Back at the licensed place, it has the licence's.
    """
    if end.ground_m != was.ground_m or is_same_ground(end.position, was.position):
        return end
    if licensed.position and is_same_ground(end.position, licensed.position):
        return replace(end, ground_m=licensed.ground_m)
    return replace(end, ground_m=None) if was.position else end


def _on_their_own_ground(
    design: ProjectDesign, saved: ProjectDesign, licences: Licences
) -> ProjectDesign:
    for link in design.links:
        licensed, saved_link = licence_of(link, licences), saved.link(link.key)
        if licensed is None or saved_link is None:
            continue
        hop = link.design
        for side in Side:
            end = on_its_own_ground(hop.end(side), saved_link.design.end(side), licensed.end(side))
            hop = hop.with_end(side, end)
        design = design.with_link_design(link, hop)
    return design


def _ends_on_licensed_stations(link: ProjectLink, licences: Licences) -> Iterator[_StationEnd]:
    licensed = licence_of(link, licences)
    if licensed is None:
        return
    for side in Side:
        end, licensed_end = link.design.end(side), licensed.end(side)
        if end.position and end.station_id and end.station_id == licensed_end.station_id:
            yield _StationEnd(side, end, licensed_end)


def _moves(design: ProjectDesign, licences: Licences) -> Moves:
    """The stations that the design moves. A carried link only follows, and moves none."""
    moves: Moves = {}
    for link in design.links:
        for kept in _ends_on_licensed_stations(link, licences):
            if kept.has_moved and not link.carried:
                moves[kept.end.station_id] = kept.end
    return moves


def _moves_after_edit(
    design: ProjectDesign, saved: ProjectDesign, licences: Licences
) -> tuple[ProjectDesign, Moves]:
    """The stations that move, letting the end just edited decide where two ends disagree.

    It returns the design too, since a carried link whose end was edited is carried no longer.
    """
    moves = _moves(design, licences)
    for link in design.links:
        saved_link = saved.link(link.key)
        for kept in _ends_on_licensed_stations(link, licences):
            saved_end = kept.licensed_end
            if saved_link:
                saved_end = saved_link.design.end(kept.side)
            was_just_edited = placed_at(kept.end, saved_end) != kept.end
            was_elsewhere = saved_end.position not in (kept.licensed_end.position, None)
            if kept.has_moved and was_just_edited:
                moves[kept.end.station_id] = kept.end
                design = design.with_link(replace(link, carried=False))
            elif was_elsewhere and not kept.has_moved:  # It has just been moved back.
                moves.pop(kept.end.station_id, None)
    return design, moves


def _links_to_carry(project: Project, design: ProjectDesign, moves: Moves) -> dict[int, LinkDesign]:
    """The operator's other links on the moving stations, unless another project holds them."""
    own = _other_links_on(moves, design).filter(operator=project.operator_id)
    free = own.filter(hold=None) | own.filter(hold__project=project)
    return licences_of(free.values_list("pk", flat=True))


def _other_links_on(station_ids: Iterable[int | None], design: ProjectDesign) -> QuerySet[Link]:
    on_stations = LinkVersion.objects.current().filter(ends__station__in=list(station_ids))
    in_project = [link.link_id for link in design.links if link.link_id]
    return Link.objects.filter(pk__in=on_stations.values("link")).exclude(pk__in=in_project)


def _following_stations(
    link: ProjectLink, moves: Moves, licensed: LinkDesign | None
) -> ProjectLink:
    """The link with each end where its station is: at the new site, or back at the licensed one."""
    design = link.design
    licensed = licensed or LinkDesign()
    for side in Side:
        end, licensed_end = design.end(side), licensed.end(side)
        keeps_licensed_station = end.station_id and end.station_id == licensed_end.station_id
        if end.station_id in moves:
            design = design.with_end(side, placed_at(end, moves[end.station_id]))
        elif keeps_licensed_station and end.position not in (licensed_end.position, None):
            design = design.with_end(side, placed_at(end, licensed_end))
    return replace(link, design=design)


def _station_positions(
    project: Project, design: ProjectDesign, licences: Licences
) -> dict[int | None, tuple[float, float] | None]:
    """Where each of the operator's stations that the design names will be once it is approved."""
    named_ids = set()
    for link in design.links:
        for end in (link.design.a, link.design.b):
            if end.station_id:
                named_ids.add(end.station_id)
    positions: dict[int | None, tuple[float, float] | None] = {}
    for station in Station.objects.filter(pk__in=named_ids, operator=project.operator_id):
        positions[station.pk] = (station.lat, station.lon)
    for station_id, site in _moves(design, licences).items():
        positions[station_id] = site.position
    return positions
