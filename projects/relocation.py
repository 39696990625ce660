"""A station that moves carries every link on it (2.3.1 c).

It moves when an end of a licensed link keeps the station and takes another position. Any other
end follows the station that it names, or else becomes a station of its own.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from django.db.models import QuerySet

from channels.design import End, LinkDesign
from channels.register import design_of
from projects.models import Project
from projects.working_copy import ProjectDesign, ProjectLink
from stations.choices import Side
from stations.models import Link, LinkVersion, Station

Licences = Mapping[int, LinkDesign]  # by link id


def licences_of(link_ids: Iterable[int | None]) -> dict[int, LinkDesign]:
    if not (wanted := set(link_ids) - {None}):
        return {}
    versions = LinkVersion.objects.current().filter(link__in=wanted)
    return {version.link_id: design_of(version) for version in versions.with_design()}


def carry(project: Project, design: ProjectDesign) -> ProjectDesign:
    """The design about to be saved, with all that stands on a moving station moved with it."""
    licences = licences_of(link.link_id for link in design.links)
    design, moves = _moves_after_edit(design, project.design, licences)
    free = _others_on(moves, design).filter(operator=project.operator_id)
    free = free.filter(hold=None) | free.filter(hold__project=project)
    for link_id, licensed in licences_of(free.values_list("pk", flat=True)).items():
        licences[link_id] = licensed
        design = design.with_link(
            ProjectLink(key=design.next_key, design=licensed, link_id=link_id, carried=True)
        )
    links = (_following(link, moves, licences.get(link.link_id or 0)) for link in design.links)
    kept = (
        each
        for each in links
        if not each.carried or each.design != licences.get(each.link_id or 0, each.design)
    )
    return without_strays(project, replace(design, links=tuple(kept)), licences)


def left_behind(design: ProjectDesign, licences: Licences) -> list[Link]:
    return list(_others_on(_moves(design, licences), design).order_by("reference"))


def without_strays(project: Project, design: ProjectDesign, licences: Licences) -> ProjectDesign:
    """Parts each end from a station that is elsewhere, or another holder's: it must not move it."""
    named = {link.design.end(side).station_id or 0 for link in design.links for side in Side}
    own = Station.objects.filter(pk__in=named, operator=project.operator_id)
    places: dict[int | None, tuple[float, float] | None] = {s.pk: (s.lat, s.lon) for s in own}
    places |= {station: end.position for station, end in _moves(design, licences).items()}

    def settled(link: ProjectLink) -> ProjectLink:
        stays = {side for side, _end, _was in _on_licensed_stations(link, licences)}
        a, b = (
            end
            if side in stays or not end.position or places.get(end.station_id) == end.position
            else replace(end, station_id=None)
            for side, end in ((Side.A, link.design.a), (Side.B, link.design.b))
        )
        return replace(link, design=replace(link.design, a=a, b=b))

    return replace(design, links=tuple(map(settled, design.links)))


def _on_licensed_stations(link: ProjectLink, licences: Licences) -> Iterator[tuple[Side, End, End]]:
    if licensed := licences.get(link.link_id or 0):
        for side in Side:
            end, was = link.design.end(side), licensed.end(side)
            if end.position and end.station_id and end.station_id == was.station_id:
                yield side, end, was


def _moves(design: ProjectDesign, licences: Licences) -> dict[int | None, End]:
    return {
        end.station_id: end
        for link in design.links
        for _side, end, was in _on_licensed_stations(link, licences)
        if end.position != was.position and not link.carried
    }


def _moves_after_edit(
    design: ProjectDesign, saved: ProjectDesign, licences: Licences
) -> tuple[ProjectDesign, dict[int | None, End]]:
    """Where a station's ends disagree, the one that has just been edited says where it is."""
    moves = _moves(design, licences)
    for link in design.links:
        earlier = saved.link(link.key)
        for side, end, was in _on_licensed_stations(link, licences):
            before = earlier.design.end(side) if earlier else was
            if end.position != was.position and _at(end, before) != end:
                moves[end.station_id] = end
                design = design.with_link(replace(link, carried=False))
            elif end.position == was.position and before.position not in (was.position, None):
                moves.pop(end.station_id, None)
    return design, moves


def _others_on(stations: Iterable[int | None], design: ProjectDesign) -> QuerySet[Link]:
    standing = LinkVersion.objects.current().filter(ends__station__in=list(stations))
    in_project = [link.link_id for link in design.links if link.link_id]
    return Link.objects.filter(pk__in=standing.values("link")).exclude(pk__in=in_project)


def _following(
    link: ProjectLink, moves: Mapping[int | None, End], licensed: LinkDesign | None
) -> ProjectLink:
    def placed(side: Side) -> End:
        end, was = link.design.end(side), (licensed or LinkDesign()).end(side)
        if end.station_id in moves:
            return _at(end, moves[end.station_id])
        on_its_station = end.station_id and end.station_id == was.station_id
        moved_back = on_its_station and end.position not in (was.position, None)
        return _at(end, was) if moved_back else end

    return replace(link, design=replace(link.design, a=placed(Side.A), b=placed(Side.B)))


def _at(end: End, site: End) -> End:
    return replace(end, name=site.name, lat=site.lat, lon=site.lon, ground_m=site.ground_m)
