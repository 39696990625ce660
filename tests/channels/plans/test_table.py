"""The authority imports a channel plan from a table."""

from collections import Counter
from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from channels.models import RuleSet
from channels.plans import rule_sets
from channels.plans.table import read_plan

HEADER = "go_mhz,return_mhz,width_mhz\n"


@pytest.fixture
def upload(client, authority):
    """Sends a table as a new rule set, or into one that exists."""
    client.force_login(authority)

    def send(text, into=None, **fields):
        address = reverse("admin:channels_ruleset_import")
        if into:
            address = reverse("admin:channels_ruleset_channels", args=[into.pk])
        file = SimpleUploadedFile("plano.csv", text.encode())
        data = {"name": "Plano Fictício", "slug": "plano", "file": file} | fields
        return client.post(address, data, follow=True)

    return send


def pairs_of(slug):
    return [(p.name, p.go_mhz, p.return_mhz) for p in RuleSet.objects.get(slug=slug).plan]


def test_a_brazilian_spreadsheet_becomes_a_draft_with_its_remarks(upload):
    page = upload(
        "Canalização fictícia\n"
        "Canal;Ida (GHz);Volta (GHz);Largura (MHz);Arranjo;Obs.\n"
        "7;10,755;11,285;80;Principal;x\n"
        "2;10,7225;11,2525;27,5;intercalada;\n"
        "7;10,755;11,285;80;;\n"
        "1;8,059;8,370;28;;\n"
    )
    assert pairs_of("plano") == [("27.5-2i", 10722.5, 11252.5), ("80-7", 10755, 11285)]
    assert RuleSet.objects.get(slug="plano").state == "draft"
    for remark in ("imported: 2", "repeat an earlier one (1)", "outside the band (1)", "Obs."):
        assert remark in page.text


def test_channels_without_numbers_are_numbered_by_frequency_within_each_width():
    text = HEADER + "10795,11325,40\n10755,11285,80\n10715,11245,40\n"
    pairs, _remarks = read_plan(BytesIO(text.encode()))
    assert [(p.number, p.go_mhz) for p in pairs] == [(1, 10715), (2, 10795), (1, 10755)]


def test_every_bad_row_is_named_and_nothing_is_written(upload):
    rows = "10715,11245,40\n11285,10755,40\n10795,11100,40\n10835,11365,\n10875,11405,x\n"
    page = upload(HEADER + rows + "11190,11210,40\n")
    problems = [(problem.row, problem.column) for problem in page.context["form"].problems]
    assert problems == [(3, "go_mhz"), (4, "return_mhz")] + [(n, "width_mhz") for n in (5, 6, 7)]
    assert not RuleSet.objects.filter(slug="plano").exists()


@pytest.mark.parametrize(
    ("rows", "fields", "message"),
    [
        ("10170,10520,28\n", {}, "from 10700 to under 11200"),
        ("8059,8370,28\n", {}, "no row is in the 10.7–11.7 GHz band"),
        ("10715,11245,40\n", {"slug": "norma-04-79"}, "already exists"),
        ("".join(f"{10701 + n},{11231 + n},1\n" for n in range(401)), {}, "400 rows"),
    ],
    ids=["just outside", "another band", "a code in use", "too many"],
)
def test_a_plan_that_cannot_be_kept_is_refused(upload, rows, fields, message):
    assert message in upload(HEADER + rows, **fields).text
    assert RuleSet.objects.count() == 3


def test_a_table_adds_to_a_rule_set_or_replaces_its_channels_until_it_is_frozen(upload):
    later = RuleSet.objects.get(slug="norma-16-94")
    table = HEADER + "10715,11245,40\n10755,11285,80\n"

    assert "added: 1. Already there: 1." in upload(table, later).text
    assert later.pairs.count() == 13
    upload(table, later, replace="on")
    assert pairs_of(later.slug) == [("40-1", 10715, 11245), ("80-1", 10755, 11285)]

    rule_sets.freeze(later)
    assert "Edit a copy" in upload(HEADER + "10795,11325,40\n", later, replace="on").text
    assert later.pairs.count() == 2


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("cept-12-06", {56: 8, 112: 4}),
        ("fcc-101-147-o", {1.25: 56, 2.5: 28, 3.75: 14, 5: 14, 10: 50, 30: 13, 40: 12, 80: 6}),
    ],
)
def test_published_plans_are_read_whole(upload, reference_dir, name, counts):
    upload((reference_dir / f"data/plans/{name}.csv").read_text())
    plan = RuleSet.objects.get(slug="plano").plan
    assert Counter(pair.width_mhz for pair in plan) == counts
    assert len({pair.name for pair in plan}) == len(plan)
