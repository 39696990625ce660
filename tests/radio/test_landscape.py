import numpy as np

from radio.landscape import Place, generate_tile

PLACES = [Place(-22.5, -43.5, 800), Place(-21.5, -42.5, 200)]
# Land as far east as 42.5° W.
LAND = [np.array([(-50, -30), (-42.5, -30), (-42.5, -10), (-50, -10), (-50, -30)])]


def test_neighbouring_tiles_meet_without_a_seam_and_are_the_same_every_time():
    tile = generate_tile(-23, -44, PLACES, LAND)
    assert np.abs(tile[0] - generate_tile(-22, -44, PLACES, LAND)[-1]).max() <= 1
    assert np.abs(tile[:, -1] - generate_tile(-23, -43, PLACES, LAND)[:, 0]).max() <= 1
    assert (tile == generate_tile(-23, -44, PLACES, LAND)).all()


def test_the_land_rises_to_a_places_altitude_with_hills_around_it():
    around = generate_tile(-23, -44, PLACES, LAND)[400:800, 400:800]
    assert 700 < around.mean() < 900
    assert 15 < around.std() < 150


def test_the_sea_is_flat_and_the_land_is_above_it():
    tile = generate_tile(-23, -43, PLACES, LAND)
    assert (tile[:, 620:] == 0).all()
    assert (tile[:, :560] > 0).all()
