from django.urls import path

from stations.views import catalogue, terrain

app_name = "stations"

urlpatterns = [
    path("catalogue/", catalogue.antennas, name="catalogue"),
    path("catalogue/antennas/<int:pk>/", catalogue.antenna, name="antenna"),
    path("catalogue/radios/", catalogue.radios, name="radios"),
    path("terrain/ground/", terrain.ground, name="ground"),
    path("terrain/profile/", terrain.profile, name="profile"),
    path("terrain/relief/<int:zoom>/<int:x>/<int:y>.png", terrain.relief, name="relief"),
]
