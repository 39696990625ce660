import io
import struct
import zlib

import numpy as np
import pytest
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.urls import reverse

from radio.paths import Site
from stations.models import TerrainTile
from stations.pictures import profile_url
from stations.terrain import current_terrain, write_generated_relief
from tests.radio.tiles import tile_bytes, write_tile

pytestmark = pytest.mark.django_db

UPLOAD = "admin:stations_terraintile_add"
A, B = Site(-22.5, -43.5, None, 40), Site(-22.41, -43.5, 510, 30)


def upload(client, *files):
    return client.post(reverse(UPLOAD), {"tiles": [SimpleUploadedFile(*file) for file in files]})


def ground_m():
    return current_terrain().elevation_m(-22.5, -43.5)


def test_an_upload_stands_over_the_folder_until_it_is_replaced_or_deleted(
    client, authority, folder, django_capture_on_commit_callbacks
):
    write_tile(folder, "S23W044", 100)
    client.force_login(authority)
    paths = []
    with django_capture_on_commit_callbacks(execute=True):
        for height_m in (200, 300):
            upload(client, ("s23w044.SRTMGL3.hgt", tile_bytes("S23W044", height_m)))
            assert ground_m() == height_m
            paths.append(TerrainTile.objects.get().file.name)
        tile = TerrainTile.objects.get(name="S23W044", arc_seconds=3)
        client.post(reverse("admin:stations_terraintile_delete", args=[tile.pk]), {"post": "yes"})
    assert ground_m() == 100
    assert not any(map(default_storage.exists, paths))


def test_one_bad_file_stores_nothing_and_every_fault_is_named(client, authority):
    client.force_login(authority)
    good = tile_bytes("S23W044", 200)
    files = [("S23W044.hgt", good), ("rio.hgt", good), ("S22W043.hgt", b""), ("s23w044.hgt", good)]
    page = upload(client, *files).text
    assert "rio.hgt: a tile is named after its south-west corner" in page
    assert "S22W043.hgt: it is not the size of" in page
    assert "s23w044.hgt: another file is for the same tile" in page
    assert not TerrainTile.objects.exists()


def test_only_the_authority_uploads_terrain(client, reviewer):
    client.force_login(reviewer)
    assert upload(client, ("S23W044.hgt", tile_bytes("S23W044", 200))).status_code == 403


def test_bad_files_in_the_folder_are_reported_by_the_command_and_in_the_admin(
    client, reviewer, folder
):
    write_tile(folder, "S23W044", 100, zipped=True)
    (folder / "S22W043.hgt.zip").write_bytes(b"<html>")
    (folder / "relevo.tif").touch()
    output = io.StringIO()
    with pytest.raises(CommandError, match=r"(?s)relevo\.tif: .*S22W043\.hgt\.zip: it is damaged"):
        call_command("prepare_terrain", stdout=output)
    assert output.getvalue() == "1 tile is ready.\n"

    client.force_login(reviewer)
    page = client.get(reverse("admin:stations_terraintile_changelist")).text
    assert "S22W043.hgt.zip: it is damaged" in page


def test_generated_relief_is_labelled_and_gives_way_to_a_real_tile(client, outsider, folder):
    write_generated_relief([(-22.5, -43.5, 600)], radius_km=10)
    client.force_login(outsider)
    assert client.get(reverse("stations:ground"), {"lat": -22.5, "lon": -43.5}).json()["generated"]
    assert "Generated relief" in client.get(profile_url(A, B)).text

    write_tile(folder, "S23W044", 100)
    assert ground_m() == 100
    assert "Generated relief" not in client.get(profile_url(A, B)).text


def test_the_ground_at_a_point_is_given_or_its_tile_is_named(client, outsider, folder):
    write_tile(folder, "S23W044", 812)
    client.force_login(outsider)

    def ask(lat, lon):
        return client.get(reverse("stations:ground"), {"lat": lat, "lon": lon}).json()

    assert ask("22 30 00 S", "-43,5") == {"ground_m": 812, "tile": "S23W044", "generated": False}
    assert ask("2.8", "-60.7") == {"ground_m": None, "tile": "N02W061", "generated": False}
    assert ask("nan", "-43")["error"].startswith("Latitude: ")


@pytest.mark.parametrize("name", ["stations:ground", "stations:profile"])
def test_a_visitor_is_asked_to_sign_in(client, name):
    assert client.get(reverse(name)).url.startswith(reverse("account_login"))


def test_the_profile_page_gives_the_loss_and_htmx_gets_the_picture_alone(client, outsider, folder):
    write_tile(folder, "S23W044", 500)
    client.force_login(outsider)
    url = profile_url(A, B, a_name="Serra & <Mar>")
    page = client.get(url).text
    assert "Serra &amp; &lt;Mar&gt;" in page
    # 9.97 km in the clear: 133.36 dB of spreading and 0.16 of gases, less 0.66 of focusing.
    assert "132.9 dB" in page
    assert client.get(url, headers={"HX-Request": "true"}).text.strip().startswith("<div")


@pytest.mark.parametrize(
    ("far", "message"),
    [
        (Site(float("nan"), -43, None, 30), "B · Latitude"),
        (Site(-22, -43, None, 1e9), "B · Antenna height"),
        (Site(22, 137, None, 30), "at most 500 km"),
    ],
)
def test_a_profile_of_an_impossible_path_says_what_is_wrong(client, outsider, far, message):
    client.force_login(outsider)
    response = client.get(profile_url(A, far))
    assert response.status_code == 400
    assert message in response.text


def relief(client, *address):
    png = client.get(reverse("stations:relief", args=address)).content
    (side,), (length,) = struct.unpack(">I", png[16:20]), struct.unpack(">I", png[33:37])
    rows = np.frombuffer(zlib.decompress(png[41 : 41 + length]), np.uint8).reshape(side, -1)
    return rows[:, 1:].cumsum(axis=0, dtype=np.uint8).reshape(side, side, 4)


def test_relief_appears_once_there_is_terrain_and_is_lit_from_the_west(client, folder):
    # This picture spans 43.594° W to 43.242° W, so its middle is on the ridge.
    assert not relief(client, 10, 388, 577)[..., 3].any()
    write_tile(folder, "S23W044", lambda lat, lon: 3000 - 4000 * abs(lon + 43.418))
    pixels = relief(client, 10, 388, 577).astype(int)
    assert pixels[..., 3].all()
    assert pixels[128, 100, :3].sum() > pixels[128, 156, :3].sum() + 50


@pytest.mark.parametrize("address", [(0, 0, 0), (10, 5000, 577), (10**30, 1, 1)])
def test_relief_off_the_map_is_transparent(client, address):
    assert not relief(client, *address).any()
