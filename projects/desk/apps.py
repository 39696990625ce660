from django.contrib.admin import apps


class DeskConfig(apps.AdminConfig):
    default_site = "projects.desk.site.Desk"
