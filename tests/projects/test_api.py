import io
import json
from datetime import timedelta

import hypothesis
import pytest
import schemathesis
import time_machine
from django.core.management import call_command
from django.core.wsgi import get_wsgi_application
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import response_schema_conformance

from accounts.tokens import issue_token
from projects.api.studies import EXAMPLE, MOST_STUDIES
from tests import project_builders as build
from tests.builders import carrier, hop, licensed


@pytest.fixture
def bearer(signatory):
    return {"Authorization": f"Bearer {issue_token(user=signatory, name='Tests')}"}


@pytest.fixture
def api(bearer):
    return Client(headers=bearer, enforce_csrf_checks=True)


def study(api, body):
    return api.post("/api/v1/studies", body, content_type="application/json")


def references(client, **query):
    return [link["reference"] for link in client.get("/api/v1/links", query).json()["items"]]


def test_rule_sets_are_public(client, db):
    listed = {each["slug"]: each for each in client.get("/api/v1/rule-sets").json()}
    assert listed["norma-04-79"]["revoked"]
    rule_set = client.get("/api/v1/rule-sets/norma-16-94").json()
    assert rule_set["max_i_n_db"] == -6
    assert [pair["go_mhz"] for pair in rule_set["pairs"]] == list(range(10715, 11156, 40))


def test_the_register_is_public_and_paged(client, db):
    for _ in range(3):
        licensed()
    first = client.get("/api/v1/links", {"page_size": 2}).json()
    last = client.get(first["next"]).json()
    assert (first["count"], len(first["items"]), last["next"]) == (3, 2, None)
    [link] = last["items"]
    assert link["reference"] == "L003"
    assert link["design"]["systems"][0]["carriers"][0]["a_tx_mhz"] == 10735
    assert client.get(f"/api/v1/links/{link['id']}/versions").json() == [link]


def test_the_register_is_filtered_as_on_the_site(client, db):
    with time_machine.travel(timezone.now() - timedelta(days=10)):
        licensed(hop(carrier(10735)), reference="OLD")
    licensed(hop(carrier(10975, "H")), reference="NEW")
    assert references(client, frequency_mhz=10975.125) == ["NEW"]
    assert references(client, polarisation="HV") == ["OLD"]
    assert references(client, q="new") == ["NEW"]
    assert references(client, on=timezone.localdate() - timedelta(days=5)) == ["OLD"]


@pytest.mark.parametrize(
    ("name", "value"), [("q", "a\0"), ("on", "2026-02-31"), ("frequency_mhz", "nan"), ("page", 0)]
)
def test_a_bad_filter_is_named(client, db, name, value):
    response = client.get("/api/v1/links", {name: value})
    assert (response.status_code, response.json()["detail"][0]["loc"]) == (422, ["query", name])


def test_a_study_is_the_command_s(api, tmp_path):
    licensed()
    (tmp_path / "study.json").write_text(json.dumps(EXAMPLE))
    call_command("study", str(tmp_path / "study.json"), stdout=(printed := io.StringIO()))
    result = study(api, EXAMPLE).json()
    assert result == json.loads(printed.getvalue())
    assert {each["status"] for each in result["candidates"] if each["channel"] == 2} == {"blocked"}
    assert study(api, [EXAMPLE]).json() == [result]


@pytest.mark.parametrize(
    ("body", "place"),
    [
        (EXAMPLE | {"a": {"lat": 91, "lon": 0}}, ["a", "lat"]),
        (EXAMPLE | {"rule_set": "unknown"}, ["rule_set"]),
        ([EXAMPLE, EXAMPLE | {"system": "steam"}], [1, "system"]),
        ([EXAMPLE, EXAMPLE | {"link": "unknown"}], [1, "link"]),
        ([EXAMPLE] * (MOST_STUDIES + 1), []),
    ],
)
def test_a_study_that_cannot_be_made_names_its_field(api, body, place):
    response = study(api, body)
    assert (response.status_code, response.json()["detail"][0]["loc"]) == (422, ["body", *place])


@pytest.mark.parametrize(
    "body",
    [
        b"",
        b"{",
        b"\xff",
        b"[" * 100_000,
        b" " * 3_000_000,
        b'{"system": NaN}',
        b'{"link": "\\ud800"}',
    ],
    ids=range(7),
)
def test_a_body_that_is_no_request_is_refused_in_json(api, body):
    response = study(api, body)
    assert response.status_code in (400, 413, 422)
    assert response.json()["detail"]


def test_each_study_of_a_list_counts_against_the_minute_s_limit(api, settings):
    settings.VISADA_STUDIES_A_MINUTE = 2
    with time_machine.travel(timezone.now().replace(second=15), tick=False):
        assert study(api, [EXAMPLE] * 2).status_code == 200
        response = study(api, EXAMPLE)
    assert (response.status_code, response["Retry-After"]) == (429, "45")


def test_studies_and_projects_take_a_token_and_not_a_session(client, signatory):
    client.force_login(signatory)
    for headers in ({}, {"Authorization": "Bearer visada_wrong"}):
        assert client.get("/api/v1/projects", headers=headers).status_code == 401
        assert client.post("/api/v1/studies", headers=headers).status_code == 401


def test_a_token_reads_its_user_s_projects_and_no_others(
    api, operator, rival, rival_signatory, reviewer
):
    approved, draft = build.approved(operator, reviewer), build.draft(operator)
    other = build.submitted(rival, warnings=["blocked"])

    def listed(**query):
        return [each["id"] for each in api.get("/api/v1/projects", query).json()["items"]]

    assert listed() == [draft.pk, approved.pk]
    assert listed(state="draft") == [draft.pk]
    assert listed(operator=rival.pk) == []
    project = api.get(f"/api/v1/projects/{approved.pk}").json()
    assert project["revisions"][0]["review"]["code"] == approved.revision.review.code
    assert project["licensed_links"] == [build.link_of(approved).pk]
    assert api.get(f"/api/v1/projects/{other.pk}").status_code == 404
    assert api.delete(f"/api/v1/projects/{draft.pk}").status_code == 405

    staff = {"Authorization": f"Bearer {issue_token(user=reviewer, name='Tests')}"}
    assert api.get("/api/v1/projects", headers=staff).json()["items"] == []


def test_lists_make_as_many_queries_for_more_rows(api, operator):
    def queries_after_one_more():
        licensed()
        build.draft(operator)
        with CaptureQueriesContext(connection) as made:
            assert api.get("/api/v1/links").json()["items"]
            assert api.get("/api/v1/projects").json()["items"]
        return len(made)

    queries_after_one_more()  # notes the token's first use
    assert queries_after_one_more() == queries_after_one_more()


def test_generated_requests_find_no_server_error(transactional_db, bearer, operator, settings):
    settings.VISADA_STUDIES_A_MINUTE = 10**6
    licensed()
    build.submitted(operator, warnings=["blocked"])
    schema = schemathesis.openapi.from_wsgi("/api/v1/openapi.json", get_wsgi_application())
    operations = [result.ok() for result in schema.get_all_operations()]
    assert len(operations) == 11

    for operation in operations:
        modes = schemathesis.GenerationMode
        cases = [operation.as_strategy(generation_mode=mode) for mode in modes]

        @hypothesis.settings(max_examples=15, suppress_health_check=list(hypothesis.HealthCheck))
        @hypothesis.given(hypothesis.strategies.one_of(cases))
        def answers(case):
            checks = [not_a_server_error, response_schema_conformance]
            case.call_and_validate(headers=bearer, checks=checks)

        answers()
