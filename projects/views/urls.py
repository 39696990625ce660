from django.urls import path

from projects.views import links, notices, projects, reservations, work

urlpatterns = [
    path("work/", work.home, name="home"),
    path("work/projects/", work.projects, name="list"),
    path("work/links/", work.links, name="links"),
    path("work/links/<int:pk>/", links.detail, name="link"),
    path("work/links/<int:pk>/renew/", links.renew, name="renew"),
    path("work/links/<int:pk>/give-up/", links.give_up, name="give_up"),
    path("work/earth-stations/", work.earth_stations, name="earth_stations"),
    path("work/reservations/", work.reservations, name="reservations"),
    path("work/reservations/new/", reservations.reserve, name="reserve"),
    path("work/reservations/<int:pk>/", reservations.detail, name="reservation"),
    path("work/reservations/<int:pk>/take-up/", reservations.take_up, name="take_up"),
    path("work/reservations/<int:pk>/extend/", reservations.extend, name="extend"),
    path("work/reservations/<int:pk>/release/", reservations.release, name="release"),
    path("work/notices/", work.notices, name="notices"),
    path("work/notices/<int:pk>/", notices.detail, name="notice"),
    path("projects/<int:pk>/", projects.detail, name="detail"),
    path("projects/<int:pk>/design.<slug:format>", projects.export, name="export"),
    path("projects/<int:pk>/withdraw/", projects.withdraw, name="withdraw"),
    path("projects/<int:pk>/delete/", projects.delete, name="delete"),
    path("attachments/<int:pk>/", projects.attachment, name="attachment"),
    path("attachments/<int:pk>/remove/", projects.detach, name="detach"),
]
