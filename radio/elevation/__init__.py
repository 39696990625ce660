"""How files of heights become one grid for each degree square: voids, GeoTIFF sheets, mosaics."""
