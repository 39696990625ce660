"""ANATEL's Mosaico exports: a row is one emission of one station, and none names a far end."""
