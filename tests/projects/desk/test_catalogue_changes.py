from dataclasses import replace

from django.urls import reverse

from projects.catalogue.editing import save_model
from tests import project_builders as build
from tests.builders import antenna, licensed


def test_a_neighbours_flattered_antenna_shows_on_the_review_page(
    desk, operator, signatory, authority, django_capture_on_commit_callbacks
):
    dish, design = antenna(model="Vizinha-12"), build.back_to_back(0.25)
    licensed(replace(design, b=replace(design.b, antenna_id=dish.pk)))
    project = build.submitted(operator, warnings=["blocked"])
    url = reverse("admin:projects_project_change", args=[project.pk])
    assert "Catalogue changes in this study" not in desk.get(url).text

    dish.front_to_back_db = 70
    with django_capture_on_commit_callbacks(execute=True):
        change = save_model(item=dish, by=authority)
    page = desk.get(url).text
    assert not build.conflicts(project)
    assert change.get_absolute_url() in page
    assert "before, 0 after" in page
