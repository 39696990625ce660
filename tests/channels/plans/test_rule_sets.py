import pytest
from django.core.exceptions import PermissionDenied
from django.db import InternalError, ProgrammingError, transaction
from django.urls import reverse

from channels.models import ChannelPair, RuleSet
from channels.plans import presets, rule_sets
from channels.study import Context, find_channels
from tests.builders import carrier, hop
from tests.project_builders import draft, submitted

# As printed in Norma 04/79. The scan of Table II stops at n = 10.
TABLE_I = {
    1: (10715, 11245), 2: (10755, 11285), 3: (10795, 11325), 4: (10835, 11365),
    5: (10875, 11405), 6: (10915, 11445), 7: (10955, 11485), 8: (10995, 11525),
    9: (11035, 11565), 10: (11075, 11605), 11: (11115, 11645), 12: (11155, 11685),
}  # fmt: skip
TABLE_II = {
    2: (10735, 11265), 3: (10775, 11305), 4: (10815, 11345), 5: (10855, 11385), 6: (10895, 11425),
    7: (10935, 11465), 8: (10975, 11505), 9: (11015, 11545), 10: (11055, 11585),
}  # fmt: skip
TABLE_III = TABLE_II | {11: (11095, 11625), 12: (11135, 11665)}


@pytest.fixture
def norm(db):
    return RuleSet.objects.default()


@pytest.fixture
def copy(authority):
    original = RuleSet.objects.get(slug="norma-16-94")
    return rule_sets.copy(rule_set=original, slug="ato", name="Ato Fictício", actor=authority)


def table(rule_set, arrangement, *uses):
    pairs = rule_set.pairs.filter(arrangement=arrangement, use__in=uses or ["any", "without"])
    return {pair.number: (pair.go_mhz, pair.return_mhz) for pair in pairs}


def page(rule_set, name="change"):
    return reverse(f"admin:channels_ruleset_{name}", args=[rule_set.pk])


def as_shown(response):
    """What a browser would post back from a change page."""
    formsets = [inline.formset for inline in response.context["inline_admin_formsets"]]
    forms = [response.context["adminform"].form]
    forms += [form for formset in formsets for form in (formset.management_form, *formset)]
    values = {field.html_name: field.value() for form in forms for field in form}
    return {name: value for name, value in values.items() if value is not None}


def test_the_tables_are_those_printed_in_the_norm(norm):
    assert table(norm, "main") == TABLE_I
    assert table(norm, "interleaved").items() >= TABLE_II.items()
    assert table(norm, "interleaved") == table(norm, "digital") == TABLE_III
    assert table(RuleSet.objects.get(slug="norma-16-94"), "main") == TABLE_I


def test_the_auxiliary_channels_are_those_printed_in_the_norm(norm):
    assert table(norm, "main", "auxiliary") == {1: (10715, 11215), 2: (11185, 11685)}
    assert table(norm, "interleaved", "auxiliary") == {1: (10705, 11202.5), 2: (11175, 11665)}
    assert table(norm, "main", "with") == {
        n: (TABLE_I[n][0], TABLE_I[n - 1][1]) for n in range(2, 13)
    }


def test_the_default_is_named_as_revoked(norm):
    assert str(norm) == "Norma 04/79 (revoked)"


def test_migrating_again_keeps_the_authoritys_edits(norm):
    RuleSet.objects.update(max_beamwidth_deg=2)
    presets.create_presets()
    assert [each.max_beamwidth_deg for each in RuleSet.objects.all()] == [2, 2, 2]


@pytest.mark.parametrize(
    "change",
    [
        lambda: RuleSet.objects.update(max_i_n_db=0),
        lambda: RuleSet.objects.update(frozen=False),
        lambda: RuleSet.objects.default().delete(),
        lambda: RuleSet.objects.default().pairs.update(width_mhz=80),
        lambda: RuleSet.objects.default().pairs.all().delete(),
        lambda: RuleSet.objects.default().deviations.all().delete(),
        lambda: ChannelPair.objects.filter(rule_set__frozen=False, number=1).update(
            rule_set=RuleSet.objects.default(), width_mhz=7
        ),
        lambda: RuleSet.objects.default().deviations.create(voice_channels=6, deviation_khz=9),
    ],
)
def test_the_database_holds_a_frozen_rule_set_still(norm, change):
    rule_sets.freeze(norm)
    with pytest.raises((InternalError, ProgrammingError)), transaction.atomic():
        change()


def test_the_default_can_move_away_from_a_frozen_rule_set(client, authority, norm, copy):
    rule_sets.freeze(norm)
    client.force_login(authority)
    client.post(page(copy, "default"))
    assert RuleSet.objects.default() == copy


def test_the_authority_copies_a_frozen_rule_set_and_edits_the_copy(client, authority, norm):
    rule_sets.freeze(norm)
    client.force_login(authority)
    assert client.post(page(norm), {}).status_code == 403

    shown = client.post(page(norm, "copy"), {"name": "Revista", "slug": "revista"}, follow=True)
    copy = RuleSet.objects.get(slug="revista")
    edits = {"max_beamwidth_deg": "2,5", "pairs-0-width_mhz": "28", "pairs-1-DELETE": "on"}
    assert client.post(page(copy), as_shown(shown) | edits).status_code == 302

    copy.refresh_from_db()
    assert (copy.max_beamwidth_deg, copy.plan[0].width_mhz, copy.frozen) == (2.5, 28, False)
    assert (len(copy.plan), copy.deviations_khz) == (len(norm.plan) - 1, norm.deviations_khz)
    assert norm.plan[0].width_mhz == 40


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        ({"reach_km": "nan"}, "nan"),
        ({"floor_i_n_db": "0"}, "must not be above the limit"),
        ({"pairs-0-go_mhz": "11500"}, "must be below the return channel"),
        ({"pairs-0-go_mhz": "10170", "pairs-0-return_mhz": "10520"}, "from 10700 to under 11200"),
        ({"pairs-1-go_mhz": "10715", "pairs-1-return_mhz": "11245"}, "duplicate"),
    ],
)
def test_a_senseless_edit_is_refused(client, authority, copy, edit, message):
    client.force_login(authority)
    response = client.post(page(copy), as_shown(client.get(page(copy))) | edit)
    assert response.context["errors"]
    assert message in response.text


def test_a_run_of_wider_channels_is_entered_without_code_and_studied(client, authority, copy):
    client.force_login(authority)
    run = {"arrangement": "main", "systems": "digital", "first_go_mhz": "10.735,0", "count": "6"}
    run |= {"spacing_mhz": "80", "width_mhz": "80", "duplex_mhz": "530"}
    assert "far outside the band" in client.post(page(copy, "raster"), run | {"count": "60"}).text
    assert "under 11200" in client.post(page(copy, "raster"), run | {"first_go_mhz": "10170"}).text

    client.post(page(copy, "raster"), run)

    study = find_channels(hop(), Context(rule_set=copy), polarisation="HV")
    assert len(study.candidates) == 2 * (12 + 6)
    assert [each.carriers[0].go_mhz for each in study.proposals[:2]] == [10_715, 10_755]


def test_a_reviewer_only_reads(client, reviewer, norm):
    client.force_login(reviewer)
    assert 'name="_save"' not in client.get(page(norm)).text
    for name in ("change", "copy", "raster", "default", "delete", "open", "close", "revoke"):
        assert client.post(page(norm, name), {"name": "x", "slug": "x"}).status_code == 403
    with pytest.raises(PermissionDenied):
        rule_sets.copy(rule_set=norm, slug="x", name="x", actor=reviewer)


def test_deleting_a_rule_set_names_no_draft(client, authority, operator, signatory, copy):
    draft(operator, title="Plano sigiloso", rule_set=copy)
    client.force_login(authority)
    page = client.post(reverse("admin:channels_ruleset_delete", args=[copy.pk]), {"post": "yes"})
    assert "Drafts, reservations or audits that use it" in page.text
    assert "Plano sigiloso" not in page.text


def test_a_copy_is_a_new_act_and_not_a_revoked_one(copy):
    assert (str(copy), copy.source, copy.replaced_by) == ("Ato Fictício", "", "")


def test_a_copy_is_offered_to_operators_only_between_its_opening_and_its_closing(
    client, authority, operator, signatory, copy
):
    def is_offered():
        client.force_login(signatory)
        forms = [client.get(reverse(f"projects:{name}")) for name in ("new", "import_hops")]
        client.force_login(authority)
        return {copy.name in form.text for form in forms}

    assert is_offered() == {False}
    client.post(page(copy, "open"))
    assert is_offered() == {True}

    copy.refresh_from_db()
    submitted(operator, hop(carrier(10_715)), rule_set=copy)
    client.post(page(copy, "revoke"), {"revoked": "on", "replaced_by": "Ato Novo"})
    client.post(page(copy, "close"))

    copy.refresh_from_db()
    assert (copy.frozen, copy.state, copy.replaced_by) == (True, "closed", "Ato Novo")
    assert "Ato Fictício (revoked)" in client.get(page(copy)).text
    assert is_offered() == {False}


def test_the_default_cannot_be_closed_from_its_page(client, authority, norm):
    client.force_login(authority)
    assert "cannot be closed" in client.post(page(norm, "close")).text
