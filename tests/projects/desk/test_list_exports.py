import csv

from django.urls import reverse


def test_a_filtered_list_of_operators_is_exported(client, reviewer, operator, rival):
    client.force_login(reviewer)
    response = client.get(reverse("admin:accounts_operator_export", args=["csv"]), {"q": "Rival"})
    _headers, *rows = csv.reader(response.getvalue().decode("utf-8-sig").splitlines())
    assert [row[:3] for row in rows] == [["Rival Exemplo", rival.cnpj_display, "Verified"]]
