"""What an audit rested on, and whether that has changed enough to call for a new one."""

from collections import defaultdict
from collections.abc import Iterable

from django.db.models import Q
from django.utils.translation import gettext as _

from channels.catalogue.history import altered_results_since
from channels.earth_stations.audits import edited_since
from channels.models import Audit, Claim, RegisterImport, Terminal
from radio import hgt
from stations.models import TerrainSheet
from stations.terrain import current_terrain

_MOST_SQUARES_NAMED = 6


def terrain_digests(squares: Iterable[str]) -> dict[str, str]:
    """For each square, a text that changes whenever its terrain does. Empty if it has none."""
    terrain = current_terrain()
    versions = defaultdict(list)
    for name, source in terrain.sources.items():
        versions[name].append(source.version)
    for sheet in TerrainSheet.objects.order_by("pk"):  # Several may share a square.
        for name in sheet.squares:
            versions[name].append(str(sheet.file))
    for name in terrain.sea:
        versions[name].append("sea")

    digests = dict.fromkeys(sorted(squares), "")
    for name in digests.keys() & versions.keys():
        digests[name] = hgt.digest(" ".join(versions[name]))
    return digests


def changes_since_last_audit() -> list[str]:
    """In words, what may have altered the results of the last audit, or calls for a first."""
    audit = Audit.objects.first()
    if audit:
        return changes_since(audit)
    imports = RegisterImport.objects.filter(
        subject=RegisterImport.Subject.LINKS, state=RegisterImport.State.DONE
    )
    if imports.exclude(written_at=None).exists() and Terminal.objects.exists():
        return [_("Links have been imported, and the register has never been audited.")]
    both_kinds = (Claim.Kind.EARTH_STATION, Claim.Kind.LICENSED)
    if all(Claim.objects.filter(kind=kind).exists() for kind in both_kinds):
        return [_("The register has earth stations, and has never been audited.")]
    return []


def changes_since(audit: Audit) -> list[str]:
    """In words, what has changed without being studied since the audit started."""
    changes = []
    start = audit.started_at
    written = Q(written_at__gt=start, undone_at=None)
    undone = Q(written_at__lte=start, undone_at__gt=start)
    if RegisterImport.objects.filter(written | undone).exists():
        changes.append(_("An import has changed the register, or has been undone."))
    if edited_since(start):
        changes.append(_("An earth station has been entered, changed or removed."))
    if altered_results_since(start):
        changes.append(_("An antenna in use has changed in the catalogue."))

    squares = []
    if audit.terrain:
        for name, digest in terrain_digests(audit.terrain).items():
            if digest != audit.terrain[name]:
                squares.append(name)
    if squares:
        named = ", ".join(squares[:_MOST_SQUARES_NAMED])
        if len(squares) > _MOST_SQUARES_NAMED:
            named += f", … (+{len(squares) - _MOST_SQUARES_NAMED})"
        changes.append(_("The terrain has changed in %(squares)s.") % {"squares": named})
    return changes
