import pytest
from django import forms
from django.urls import reverse

from stations.catalogue.picker import ModelPickerField
from stations.models import Antenna
from tests.builders import antenna, radio

pytestmark = pytest.mark.django_db


def form_with_picker(data=None, *, operator=None, initial=None):
    form = forms.Form(data, initial={"dish": initial})
    form.fields["dish"] = ModelPickerField(Antenna, operator_id=operator and operator.pk)
    return form


def names_found(client, catalogue="antennas", **query):
    answer = client.get(reverse(f"stations:search_{catalogue}"), query).json()
    return [model["name"] for model in answer["models"]]


@pytest.fixture
def dishes():
    return Antenna.objects.bulk_create(
        Antenna(manufacturer="Fictícia", model=f"D-{number:02}", gain_dbi=40)
        for number in range(60)
    )


@pytest.mark.parametrize("words", ["PARABOLA ficticia", "pará\0bola", "fict 1,8", "03079-12"])
def test_a_search_needs_every_word_however_it_is_typed(client, words):
    antenna(model="Parábola", diameter_m=1.8, homologation="030791200324")
    antenna(model="Corneta")
    assert names_found(client, q=words) == ["Fictícia Parábola"]


def test_a_proposal_is_found_only_by_its_operators_members(client, operator, drafter, reviewer):
    proposed = radio(model="Proposto", accepted=False, proposed_by=operator)
    for user, names in [(None, []), (reviewer, []), (drafter, ["Fictícia Proposto"])]:
        if user:
            client.force_login(user)
        assert names_found(client, "radios", operator=operator.pk, q="prop") == names
        assert names_found(client, "radios", operator=operator.pk, id=proposed.pk) == names
    assert names_found(client, "radios", operator=operator.pk, system="analog") == []


def test_the_field_lists_the_chosen_model_and_a_few_more(dishes, django_assert_num_queries):
    form = form_with_picker({"dish": str(dishes[-1].pk)})
    with django_assert_num_queries(1):
        assert form.is_valid()
    assert form.cleaned_data["dish"] == dishes[-1]
    with django_assert_num_queries(1):
        html = str(form["dish"])
    assert html.count("<option") == 22
    assert "selected>Fictícia D-59 · 40 dBi" in html


def test_the_field_refuses_what_is_not_offered(operator, rival):
    theirs = antenna(accepted=False, proposed_by=rival)
    assert form_with_picker({"dish": theirs.pk}, operator=rival).is_valid()
    for value in (theirs.pk, "-1", "9" * 30, "x\0"):
        form = form_with_picker({"dish": value}, operator=operator)
        assert "not in the catalogue" in form.errors["dish"][0]
        assert "A-12" not in str(form["dish"])


def test_without_javascript_words_pick_a_model_or_narrow_the_list(dishes):
    form = form_with_picker({"dish": dishes[0].pk, "dish_words": "d-47"})
    assert form.is_valid()
    assert form.cleaned_data["dish"] == dishes[47]

    form = form_with_picker({"dish": "", "dish_words": "d-5"})
    assert "Several models match" in form.errors["dish"][0]
    assert str(form["dish"]).count("Fictícia D-5") == 10
    assert "No model matches" in form_with_picker({"dish_words": "zz"}).errors["dish"][0]
