import pytest
from django.urls import reverse

from tests.files import upload


@pytest.fixture
def send(client, reviewer, settings, tmp_path, django_capture_on_commit_callbacks):
    """Uploads a table as whoever is signed in, the reviewer at first. Returns the page after."""
    settings.MEDIA_ROOT = tmp_path
    client.force_login(reviewer)

    def send(model, content):
        url = reverse(f"admin:stations_{model}_import")
        with django_capture_on_commit_callbacks(execute=True):
            response = client.post(url, {"file": upload(content)})
        if response.status_code == 302:
            response = client.get(response.url)
        return response.text

    return send
