"""The page that follows a job, and then leads on or offers its file."""

from uuid import UUID

from django.contrib import messages
from django.core.files.storage import default_storage
from django.db.models import Q, QuerySet
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from django_htmx.http import HttpResponseClientRefresh

from accounts.jobs.heartbeat import a_worker_is_alive
from accounts.jobs.running import WORKS, run_job
from accounts.models import Job


@never_cache
def follow(request: HttpRequest, token: UUID) -> HttpResponse:
    """A POST does the work in this request, for when no worker takes it."""
    job = _jobs_of(request).filter(token=token).first()
    is_poll = "HX-Request" in request.headers
    if is_poll and not (job and job.is_working):
        return HttpResponseClientRefresh()
    if job is None:
        raise Http404
    if request.method == "POST":
        run_job(job.pk)
        return redirect(job)
    if not (job.is_working or job.file_headers):
        for level, text in job.messages:
            messages.add_message(request, level, text)
        return redirect(job.next_url or job.back_url)

    is_advancing = job.attempts and not job.is_stalled
    lacks_a_worker = not is_advancing and not a_worker_is_alive()
    shown = f"{job.attempts}-{job.percent}-{lacks_a_worker}-{job.is_stalled}"
    if is_poll and request.GET.get("shown") == shown:
        return HttpResponse(status=204)  # Nothing is redrawn, so the button keeps the focus.
    context = {
        "job": job,
        "title": WORKS[job.work].title,
        "lacks_a_worker": lacks_a_worker,
        "shown": shown,
    }
    template = "accounts/job_progress.html" if is_poll else "accounts/job.html"
    return render(request, template, context)


@never_cache
@require_safe
def file(request: HttpRequest, token: UUID) -> HttpResponseBase:
    job = get_object_or_404(_jobs_of(request).exclude(file_headers={}), token=token)
    response = FileResponse(default_storage.open(job.file_name))
    for name, value in job.file_headers.items():
        response[name] = value
    return response


def _jobs_of(request: HttpRequest) -> QuerySet[Job]:
    """The user's own, and those of visitors, which only their addresses protect."""
    return Job.objects.filter(Q(by=None) | Q(by=request.user.pk)).defer("arguments")
