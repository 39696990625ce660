"""The pages that follow long work."""

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from accounts.models import Job
from tests.access.roles import EVERYONE, SIGNATORY

PAGES = {
    EVERYONE: "/jobs/{visitors_job}/ /jobs/{visitors_job}/file/",
    SIGNATORY: "/jobs/{job}/ /jobs/{job}/file/",
}
BUTTONS = {}
FORMS = []


def scene(operator, rival, people):
    tokens = {}
    for name, by in (("visitors_job", None), ("job", people["signatory"])):
        job = Job.objects.create(
            work="export_links",
            arguments={},
            by=by,
            back_url="/",
            state=Job.State.DONE,
            file_headers={"Content-Type": "text/csv"},
        )
        default_storage.save(job.file_name, ContentFile(b"reference"))
        tokens[name] = job.token
    return tokens
