import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile

from accounts.errors import Refused
from accounts.models import Membership
from projects import correspondence
from projects.workflow import decisions, drafts
from tests import project_builders as build


def attach(project, actor, content=b"<script>", name="ART nº 1.html"):
    return correspondence.attach(
        project=project, actor=actor, file=SimpleUploadedFile(name, content)
    )


def test_messages_go_to_the_other_side_once(operator, drafter, reviewer, authority, mails):
    project = build.submitted(operator)
    decisions.take(project=project, actor=reviewer)
    for user in (drafter, reviewer, authority):
        mails(user)
    for actor in (drafter, drafter, reviewer):
        correspondence.write(project=project, actor=actor, text="Olá")
    assert mails(drafter) == mails(reviewer) == [f"New message about project {project.protocol}"]
    assert mails(authority) == []


def test_the_operator_never_sees_an_internal_note(client, operator, reviewer, authority, mails):
    project = build.submitted(operator)
    operator.memberships.create(user=authority, role=Membership.Role.DRAFTER)
    mails(authority)
    correspondence.write(project=project, actor=reviewer, text="Sigiloso", internal=True)
    correspondence.write(project=project, actor=reviewer, text="Aberto")
    client.force_login(authority)
    page = client.get(project.get_absolute_url()).text
    assert "Aberto" in page
    assert "Sigiloso" not in page
    assert len(mails(authority)) == 1
    assert correspondence.messages_for(reviewer, project).count() == 2


def test_only_the_two_sides_write(operator, drafter, rival_signatory):
    project = build.submitted(operator)
    with pytest.raises(PermissionDenied):
        correspondence.write(project=project, actor=rival_signatory, text="Olá")
    with pytest.raises(PermissionDenied):
        correspondence.write(project=project, actor=drafter, text="Olá", internal=True)


def test_staff_get_an_attachment_once_it_is_filed(
    client, operator, drafter, reviewer, rival_signatory
):
    def statuses(attachment):
        for user in (drafter, reviewer, rival_signatory):
            client.force_login(user)
            yield client.get(attachment.get_absolute_url()).status_code

    project = build.draft(operator)
    first = attach(project, drafter)
    assert list(statuses(first)) == [200, 404, 404]
    build.ask_for_changes(build.submit(project), reviewer)
    assert list(statuses(first)) == [200, 200, 404]
    assert list(statuses(attach(project, drafter, name="Outro.pdf"))) == [200, 404, 404]
    with pytest.raises(Refused, match="stays with the project"):
        correspondence.detach(attachment=first, actor=drafter)


def test_an_attachment_is_only_ever_downloaded(client, operator, drafter):
    client.force_login(drafter)
    response = client.get(attach(build.draft(operator), drafter).get_absolute_url())
    assert response.getvalue() == b"<script>"
    assert response["Content-Type"] == "application/octet-stream"
    assert response["Content-Disposition"] == "attachment; filename*=utf-8''ART%20n%C2%BA%201.html"


@pytest.mark.parametrize(("size", "message"), [(0, "empty"), (20 * 2**20 + 1, "20 MB")])
def test_an_attachments_size_is_limited(operator, drafter, size, message):
    with pytest.raises(Refused, match=message):
        attach(build.draft(operator), drafter, bytes(size))


def test_deleting_a_draft_deletes_its_files(operator, drafter, django_capture_on_commit_callbacks):
    project = build.draft(operator)
    file = attach(project, drafter).file
    with django_capture_on_commit_callbacks(execute=True):
        drafts.delete(project=project, actor=drafter)
    assert not file.storage.exists(file.name)


def test_a_double_click_attaches_once(operator, drafter):
    project = build.draft(operator)
    assert attach(project, drafter) == attach(project, drafter)
