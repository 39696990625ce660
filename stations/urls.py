from django.urls import path

from stations.views import catalogue, own, terrain, terrain_fetch

app_name = "stations"

urlpatterns = [
    path("catalogue/", catalogue.antennas, name="catalogue"),
    path("catalogue/antennas/<int:pk>/", catalogue.antenna, name="antenna"),
    path("catalogue/radios/", catalogue.radios, name="radios"),
    path("catalogue/radios/<int:pk>/", catalogue.radio, name="radio"),
    path("catalogue/antennas/search/", catalogue.search_antennas, name="search_antennas"),
    path("catalogue/radios/search/", catalogue.search_radios, name="search_radios"),
    path("stations/", own.mine, name="mine"),
    path("stations/add/", own.add, name="add"),
    path("stations/import/", own.upload, name="import"),
    path("stations/template.<str:format>", own.template, name="template"),
    path("stations/export.<str:format>", own.export, name="export"),
    path("stations/<int:pk>/", own.edit, name="edit"),
    path("stations/<int:pk>/delete/", own.delete, name="delete"),
    path("terrain/fetch/", terrain_fetch.fetch, name="fetch"),
    path("terrain/ground/", terrain.ground, name="ground"),
    path("terrain/profile/", terrain.profile, name="profile"),
    path("terrain/relief/<int:zoom>/<int:x>/<int:y>.png", terrain.relief, name="relief"),
]
