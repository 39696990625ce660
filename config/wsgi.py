import os

from django.core.wsgi import get_wsgi_application

from config.web.connections import SharedConnections

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

application = SharedConnections(get_wsgi_application())

from config.serving.warm_up import warm_up  # noqa: E402 (it imports models, so Django comes first)

warm_up()
