from django.urls import path

from channels.views import plan, register

app_name = "channels"

urlpatterns = [
    path("plan/", plan.channel_plan, name="plan"),
    path("plan/<slug:slug>/", plan.channel_plan, name="plan"),
    path("register/", register.link_list, name="register"),
    path("register/<int:pk>/", register.link_detail, name="link"),
    path("register/export.<str:format>", register.link_export, name="register_export"),
    path("register/map.json", register.link_map, name="register_map"),
]
