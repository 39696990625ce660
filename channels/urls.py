from django.urls import path

from channels.views import earth_stations, plan, register

app_name = "channels"

urlpatterns = [
    path("plan/", plan.channel_plan, name="plan"),
    path("plan/<slug:slug>/", plan.channel_plan, name="plan"),
    path("register/", register.link_list, name="register"),
    path("register/<int:pk>/", register.link_detail, name="link"),
    path("register/export.<str:format>", register.link_export, name="register_export"),
    path("register/map.json", register.link_map, name="register_map"),
    path("register/earth-stations/", earth_stations.station_list, name="earth_stations"),
    path("register/earth-stations/<int:pk>/", earth_stations.station_detail, name="earth_station"),
    path("register/earth-stations/find/", earth_stations.find_station, name="find_earth_station"),
    path(
        "register/earth-stations/export.<str:format>",
        earth_stations.station_export,
        name="earth_stations_export",
    ),
    path(
        "register/earth-stations/map.json",
        register.link_map,
        {"with_links": False},
        name="earth_stations_map",
    ),
]
