"""The export behind a page's link. A large one is prepared by a worker."""

from collections.abc import Iterable, Iterator

from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponseBase
from django.utils.translation import gettext_lazy as _

from accounts.jobs import downloads
from accounts.jobs.running import work
from accounts.models import Job
from channels import register
from channels.models import EarthStationVersion
from channels.register import exports
from channels.register.link_values import licence_of
from stations.models import LinkVersion


def file_or_progress(
    request: HttpRequest,
    versions: QuerySet[LinkVersion],
    format: str,
    *,
    list_path: str,
    name: str = "register",
    earth_stations: Iterable[EarthStationVersion] = (),
) -> HttpResponseBase:
    if format not in exports.FORMATS:
        raise Http404
    ids = downloads.ids_for_a_worker(request, versions)
    if ids:
        back_url = downloads.with_filters_of(request, list_path)
        return export_links.start(
            request,
            back_url,
            ids=ids,
            earth_station_ids=[version.pk for version in earth_stations],
            format=format,
            name=name,
        )
    return exports.register_response(versions, format, name, earth_stations)


@work(_("Preparing your file"))
def export_links(
    job: Job, *, ids: list[int], earth_station_ids: list[int], format: str, name: str
) -> None:
    found = EarthStationVersion.objects.for_lists().in_bulk(earth_station_ids)
    earth_stations = [found[pk] for pk in earth_station_ids if pk in found]
    download = exports.links_response(_links(job, ids), format, name, earth_stations)
    downloads.keep_download(job, download)


def _links(job: Job, version_ids: list[int]) -> Iterator[exports.Exported]:
    for batch in downloads.in_batches(job, version_ids):
        links = {}
        for version, design in register.with_designs(LinkVersion.objects.filter(pk__in=batch)):
            links[version.pk] = exports.Exported(licence_of(version), design)
        yield from (links[pk] for pk in batch if pk in links)
